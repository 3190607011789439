package io.github.cputimed.autoconfigure.internal.endpoint.page;

import io.github.cputimed.internal.timers.TimerId;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the page is about to draw. Timers are named by their keys.
 *
 * @param sorts such as {@code routes.calls}, or {@code routes.-calls} for the highest first
 * @param opened the timers whose callers are shown
 * @param zoom the path to the frame that fills the flame graph
 * @param rows the most for each table; the tree gets three times as many nodes
 */
public record Wanted(@Nullable String filter, List<String> sorts, List<String> opened, List<String> zoom, int rows) {
    private static final int ROWS_ON_THE_PAGE = 200;

    /** The rows are the sorts, the opened timers and the zoom, with a space between two lists and commas between their items. */
    public static Wanted onThePage(@Nullable String filter, @Nullable String rows) {
        String[] lists = (Objects.toString(rows, "") + "  ").split(" ", -1);
        return new Wanted(filter, items(lists[0]), items(lists[1]), items(lists[2]), ROWS_ON_THE_PAGE);
    }

    public static Wanted inAFile(int rows) {
        return new Wanted(null, List.of(), List.of(), List.of(), rows);
    }

    /** Short enough for an address, and the same in every instance. */
    static String keyOf(TimerId id) {
        UUID hash = UUID.nameUUIDFromBytes(
                (id.className() + "\n" + id.method() + "\n" + id.name()).getBytes(StandardCharsets.UTF_8));
        return Long.toString(hash.getLeastSignificantBits() & 0xFFFF_FFFF_FFFFL, 36);
    }

    private static List<String> items(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
    }
}
