package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.diagnosis.Words;
import io.github.cputimed.internal.text.Units;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Notices that the process uses more than a share of its cores. Times are nanoseconds. */
final class CpuPeak {
    /** Single seconds vary, so the use is that of about the last few. */
    private static final long SMOOTHING = Duration.ofSeconds(3).toNanos();

    private final double share;
    private final Deque<Reading> readings = new ArrayDeque<>();

    private record Reading(long at, long cpu) {}

    CpuPeak(double share) {
        this.share = share;
    }

    /** Takes the CPU time so far. Null unless its use is above the share. */
    @Nullable
    Finding look(long now, long cpu, double allowedCores) {
        while (readings.size() > 1 && now - readings.getFirst().at > SMOOTHING) {
            readings.removeFirst();
        }
        Reading first = readings.peekFirst();
        readings.addLast(new Reading(now, cpu));
        double cores = first == null ? 0 : (double) (cpu - first.cpu) / (now - first.at);
        return cores > share * allowedCores
                ? new Finding(
                        "cpu",
                        "The process uses " + Words.cores(Math.min(cores, allowedCores)) + " of the "
                                + Units.number(allowedCores) + " cores that it may use.",
                        null,
                        "process",
                        0)
                : null;
    }
}
