package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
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
 * @param problem why it cannot be opened: {@code damaged} or {@code later version}
 */
record SavedReport(
        String id,
        String kind,
        Instant at,
        String text,
        Map<?, ?> instance,
        @Nullable String problem) {
    private static final int LONGEST_HEAD = 100_000;
    private static final int TAIL = 64;

    /** The kind and the time are those in its name, for a file that does not tell them. */
    static SavedReport read(Path file, String id, String kind, Instant at) {
        try (InputStream bytes = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS);
                Reader in = new BufferedReader(new InputStreamReader(bytes, StandardCharsets.UTF_8))) {
            skipTo(in, ReportFile.DATA);
            Map<String, Object> data = JsonText.read(in, Set.of("format", "incident", "instance"));
            if (data.get("format") instanceof Long format && format > ReportFile.FORMAT) {
                return new SavedReport(
                        id,
                        kind,
                        at,
                        "This report is from a later version of CpuTimed, in format " + format
                                + ". Open its file in a browser.",
                        Map.of(),
                        "later version");
            }
            if (Objects.equals(data.get("format"), ReportFile.FORMAT)
                    && data.get("incident") instanceof Map<?, ?> incident
                    && data.get("instance") instanceof Map<?, ?> instance
                    && tailOf(in).endsWith(ReportFile.END)) {
                return new SavedReport(id, kind, at, String.valueOf(incident.get("text")), instance, null);
            }
            return damaged(id, kind, at, "It is not whole.");
        } catch (IOException unreadable) {
            return damaged(
                    id,
                    kind,
                    at,
                    unreadable instanceof AccessDeniedException ? "It may not be read." : "Its data cannot be read.");
        }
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

    /** The mark's first character stands in it only once. */
    private static void skipTo(Reader in, String mark) throws IOException {
        for (int matched = 0, read = 0; matched < mark.length(); read++) {
            int each = in.read();
            if (each < 0 || read > LONGEST_HEAD) {
                throw new IOException("It has no data.");
            }
            matched = each == mark.charAt(matched) ? matched + 1 : each == mark.charAt(0) ? 1 : 0;
        }
    }

    private static String tailOf(Reader in) throws IOException {
        StringBuilder tail = new StringBuilder();
        char[] buffer = new char[8_192];
        for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
            tail.append(buffer, 0, read).delete(0, Math.max(0, tail.length() - TAIL));
        }
        return tail.toString().strip();
    }
}
