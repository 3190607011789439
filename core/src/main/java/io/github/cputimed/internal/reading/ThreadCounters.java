package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.CpuClock.Split;
import org.jspecify.annotations.Nullable;

/** One thread's real clock, read so that it cannot throw, with the reasons for what it does not give. */
final class ThreadCounters {
    private static final int TICKS = Quantity.USER_TICKS.bit() | Quantity.SYSTEM_TICKS.bit();

    final CpuClock clock;
    final boolean allocation;

    @Nullable
    String whyNoCpu;

    @Nullable
    String whyNoSplit;

    private @Nullable Split rawSplit;
    private @Nullable MissingReasons lastGaps;

    ThreadCounters(CpuClock clock, boolean allocation) {
        this.clock = clock;
        this.allocation = allocation;
    }

    long cpuNanos() {
        try {
            long reading = clock.cpuNanos();
            if (reading < 0) {
                whyNoCpu = clock.whyMissing(CpuClock.Quantity.CPU);
            }
            return reading;
        } catch (RuntimeException failure) {
            whyNoCpu = Calibration.THREW;
            return CpuClock.UNAVAILABLE;
        }
    }

    long allocatedBytes() {
        try {
            return allocation ? clock.allocatedBytes() : 0;
        } catch (RuntimeException failure) {
            return CpuClock.UNAVAILABLE;
        }
    }

    /** Adds the ticks since the last time. */
    void addTicks(Usage step) {
        Split previous = rawSplit;
        Split current;
        try {
            current = clock.split();
        } catch (RuntimeException failure) {
            current = null;
        }
        rawSplit = current;
        whyNoSplit = current == null ? clock.whyMissing(CpuClock.Quantity.SPLIT) : null;
        if (current != null && previous != null) {
            step.add(Quantity.USER_TICKS, current.userNanos() - previous.userNanos());
            step.add(Quantity.SYSTEM_TICKS, current.systemNanos() - previous.systemNanos());
        }
    }

    void describeGaps(Usage step, boolean allocationKnown) {
        miss(step, Quantity.CPU.bit() | TICKS, whyNoCpu);
        miss(
                step,
                Quantity.ALLOCATION.bit(),
                allocationKnown || !allocation ? null : clock.whyMissing(CpuClock.Quantity.ALLOCATION));
        miss(step, TICKS, whyNoSplit);
    }

    /** A thread mostly lacks its figures for one and the same reason, and then allocates nothing to say so. */
    private void miss(Usage step, int quantities, @Nullable String reason) {
        if (reason != null) {
            if (lastGaps == null || !lastGaps.reasons().get(0).equals(reason)) {
                lastGaps = MissingReasons.with(null, reason);
            }
            step.leaveOut(quantities, lastGaps);
        }
    }
}
