package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a file in the directory of reports holds.
 *
 * @param problem why it cannot be opened: {@code damaged}, {@code unreadable} or {@code later version}
 */
record SavedReport(
        String id,
        String kind,
        Instant at,
        String text,
        Map<?, ?> instance,
        @Nullable String problem) {
    private static final String UNREADABLE = "unreadable";

    /** Only the data is large. The page before and after it is under a third of this. */
    private static final int LONGEST_MARKUP = 300_000;

    /** The kind and the time are those in its name, for a file that does not tell them. */
    static SavedReport read(Path file, String id, String kind, Instant at) {
        try (InputStream bytes = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS);
                Reader in = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))) {
            String head = headOf(in);
            Map<String, Object> data = JsonText.read(in, Set.of("format", "incident", "instance"));
            if (data.get("format") instanceof Long format && format > ReportFile.FORMAT) {
                String text = "This report is from a later version of CpuTimed, in format " + format
                        + ". Open its file in a browser.";
                return new SavedReport(id, kind, at, text, Map.of(), "later version");
            }
            if (Objects.equals(data.get("format"), ReportFile.FORMAT)
                    && data.get("incident") instanceof Map<?, ?> incident
                    && data.get("instance") instanceof Map<?, ?> instance
                    && ReportFile.isWhole(head, restOf(in))) {
                return new SavedReport(id, kind, at, String.valueOf(incident.get("text")), instance, null);
            }
            return damaged(id, kind, at, "It is not whole.");
        } catch (JsonText.Malformed malformed) {
            return damaged(id, kind, at, "Its data cannot be read.");
        } catch (IOException failure) {
            String text = "This report cannot be read at present ("
                    + failure.getClass().getSimpleName() + ").";
            return new SavedReport(id, kind, at, text, Map.of(), UNREADABLE);
        }
    }

    /** Permissions and disks change while the file stays as it is. */
    boolean mayChange() {
        return UNREADABLE.equals(problem);
    }

    Json json() {
        return new Json()
                .with("id", id)
                .with("kind", kind)
                .with("at", at.toString())
                .with("text", text)
                .with("instance", instance.isEmpty() ? null : instance)
                .with("problem", problem);
    }

    private static SavedReport damaged(String id, String kind, Instant at, String why) {
        return new SavedReport(id, kind, at, "This report is damaged. " + why, Map.of(), "damaged");
    }

    /** Reads up to the data. */
    private static String headOf(Reader in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf(ReportFile.DATA, head.length() - ReportFile.DATA.length()) < 0) {
            int each = in.read();
            if (each < 0 || head.length() > LONGEST_MARKUP) {
                throw new JsonText.Malformed();
            }
            head.append((char) each);
        }
        return head.toString();
    }

    private static String restOf(Reader in) throws IOException {
        CharBuffer rest = CharBuffer.allocate(LONGEST_MARKUP);
        while (in.read(rest) > 0) {
            // A full buffer takes nothing more.
        }
        return rest.flip().toString();
    }
}
