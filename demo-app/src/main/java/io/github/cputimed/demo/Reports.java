package io.github.cputimed.demo;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.profile.Profiler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Computation and allocation. Sections time the private methods, which no proxy sees. */
@Service
class Reports {

    private static final int MONTHS = 12;

    private final Catalog catalog;

    private final Profiler profiler;

    Reports(Catalog catalog, Profiler profiler) {
        this.profiler = profiler;
        this.catalog = catalog;
    }

    @CpuTimed
    public byte[] build(@CpuTag("tenant") String tenant) {
        String text = profiler.get("report.render", () -> render(catalog.sales()));
        return profiler.get("report.compress", () -> compress(text));
    }

    private static String render(List<Map<String, @Nullable Object>> sales) {
        StringBuilder text = new StringBuilder();
        for (int month = 1; month <= MONTHS; month++) {
            for (Map<String, @Nullable Object> row : sales) {
                text.append(String.format(
                        Locale.ROOT,
                        "%02d %-20s %8s %8s%n",
                        month,
                        row.get("name"),
                        row.get("cents"),
                        row.get("sold")));
            }
        }
        return text.toString();
    }

    private static byte[] compress(String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
