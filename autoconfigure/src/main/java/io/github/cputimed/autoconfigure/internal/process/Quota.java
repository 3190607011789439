package io.github.cputimed.autoconfigure.internal.process;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The CPU quota of the process's container, and how it has been throttled since the container began.
 *
 * @param throttledShare the share of the scheduler's periods in which it ran out of quota, or NaN
 */
public record Quota(double cores, long throttledNanos, double throttledShare) {
    /** Null where there is none, or none can be read. */
    public static @Nullable Quota read() {
        return read(Path.of("/proc/self/cgroup"), Path.of("/sys/fs/cgroup"));
    }

    /** The cores that the process may use. */
    public static double allowedCores() {
        Quota quota = read();
        return Math.min(Runtime.getRuntime().availableProcessors(), quota == null ? Double.MAX_VALUE : quota.cores);
    }

    /** The tightest of the process's group and its parents. A container may see its own group at the top of the mount. */
    public static @Nullable Quota read(Path membership, Path mount) {
        return lines(membership).stream()
                .map(line -> line.split(":", 3))
                .filter(fields -> fields.length == 3)
                .flatMap(fields -> foldersOf(fields[1])
                        .map(mount::resolve)
                        .flatMap(top -> Stream.iterate(
                                Path.of(top + fields[2]).normalize(),
                                group -> group != null && group.startsWith(top),
                                Path::getParent)))
                .map(Quota::of)
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(Quota::cores))
                .orElse(null);
    }

    /** Version 2 lists no controllers. Version 1 may mount them in another order than it lists them. */
    private static Stream<String> foldersOf(String controllers) {
        if (controllers.isEmpty()) {
            return Stream.of("");
        }
        return List.of(controllers.split(",", -1)).contains("cpu")
                ? Stream.of(controllers, "cpu,cpuacct", "cpuacct,cpu", "cpu")
                : Stream.empty();
    }

    /** Version 2 has both numbers in one file, and version 1 one in each of two. */
    private static @Nullable Quota of(Path group) {
        String[] limit = Stream.of("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
                .flatMap(file -> lines(group.resolve(file)).stream())
                .collect(Collectors.joining(" "))
                .split(" ", -1);
        if (limit.length != 2 || number(limit[0]) <= 0 || number(limit[1]) <= 0) {
            return null;
        }
        Map<String, Long> stat = new HashMap<>();
        for (String line : lines(group.resolve("cpu.stat"))) {
            String[] fields = line.split(" ", 2);
            stat.put(fields[0], number(fields[fields.length - 1]));
        }
        long periods = stat.getOrDefault("nr_periods", 0L);
        return new Quota(
                (double) number(limit[0]) / number(limit[1]),
                stat.getOrDefault("throttled_time", 1_000 * stat.getOrDefault("throttled_usec", -1L)),
                periods > 0 ? stat.getOrDefault("nr_throttled", 0L).doubleValue() / periods : Double.NaN);
    }

    private static long number(String text) {
        return text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    }

    private static List<String> lines(Path file) {
        try {
            return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
        } catch (IOException | SecurityException absent) {
            return List.of();
        }
    }
}
