package io.github.cputimed.clock;

import org.jspecify.annotations.Nullable;

/** What one thread, or the process, has used so far. Only the difference between two readings has a meaning. */
public interface CpuClock {

    /** Returned in place of a reading that cannot be taken. */
    long UNAVAILABLE = -1;

    /** CPU time in nanoseconds, or {@link #UNAVAILABLE}. */
    long cpuNanos();

    /** Heap bytes allocated, or {@link #UNAVAILABLE}. */
    default long allocatedBytes() {
        return UNAVAILABLE;
    }

    /** User and system time, or null where they cannot be told apart. */
    default @Nullable Split split() {
        return null;
    }

    /** A sentence that tells a user why a quantity is missing, and if possible how to get it. */
    default String whyMissing(Quantity quantity) {
        return "The clock in use does not give this figure.";
    }

    /** What a clock may be unable to give. */
    enum Quantity {
        CPU,
        ALLOCATION,
        SPLIT
    }

    /**
     * User and system time so far. They may be samples taken at timer ticks, so timers use their ratio to divide the CPU
     * time.
     *
     * @param shortestNanos the CPU time that an interval needs for the ratio to be true; 0 if intervals of any length add
     *     up to the truth
     */
    record Split(long userNanos, long systemNanos, long shortestNanos) {}
}
