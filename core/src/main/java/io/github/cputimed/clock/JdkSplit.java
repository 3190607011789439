package io.github.cputimed.clock;

import io.github.cputimed.clock.CpuClock.Split;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The split as the JDK reports it. */
final class JdkSplit implements SplitSource {

    /** Linux gives the JDK steps of 10 ms, scaled by the thread's lifetime ratio; fifty steps outweigh both errors. */
    private static final long SHORTEST_ON_LINUX = 500_000_000;

    /** {@code USER_HZ}, the unit of times in /proc, is 100 on every architecture that runs a current JDK. */
    private static final long NANOS_PER_PROC_UNIT = 10_000_000;

    private final long shortestNanos;
    private final String whyMissing;

    private JdkSplit(long shortestNanos, String whyMissing) {
        this.shortestNanos = shortestNanos;
        this.whyMissing = whyMissing;
    }

    static JdkSplit trusted() {
        return new JdkSplit(0, "The JDK gives no user time for this clock on this system.");
    }

    static JdkSplit scaledByLinux(String remedy) {
        return new JdkSplit(
                SHORTEST_ON_LINUX,
                "On Linux the JDK's user time is wrong for intervals under 0.5 s of CPU time. " + remedy);
    }

    @Override
    public @Nullable Split ofCurrentThread(@Nullable Split previous) {
        long user = JdkCounters.userNanos();
        long cpu = JdkCounters.cpuNanos(Thread.currentThread());
        return user < 0 || cpu < 0 ? null : new Split(user, cpu - user, shortestNanos);
    }

    @Override
    public @Nullable Split ofProcess() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
            // The command's name comes first, in brackets, and may itself hold spaces and brackets.
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return new Split(
                    Long.parseLong(fields[11]) * NANOS_PER_PROC_UNIT,
                    Long.parseLong(fields[12]) * NANOS_PER_PROC_UNIT,
                    shortestNanos);
        } catch (IOException | RuntimeException notLinux) {
            return null;
        }
    }

    @Override
    public String whyMissing() {
        return whyMissing;
    }

    @Override
    public String toString() {
        return "the JDK";
    }
}
