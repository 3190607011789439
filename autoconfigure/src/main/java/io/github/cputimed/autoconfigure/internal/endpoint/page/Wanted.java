package io.github.cputimed.autoconfigure.internal.endpoint.page;

import io.github.cputimed.internal.timers.TimerId;
import java.nio.charset.StandardCharsets;
import java.util.List;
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

    /** Each list has commas between its items. */
    public static Wanted onThePage(
            @Nullable String filter, @Nullable String sort, @Nullable String open, @Nullable String zoom) {
        return new Wanted(filter, items(sort), items(open), items(zoom), ROWS_ON_THE_PAGE);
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

    private static List<String> items(@Nullable String list) {
        return list == null ? List.of() : List.of(list.split(",", -1));
    }
}
