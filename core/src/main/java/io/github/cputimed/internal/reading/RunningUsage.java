package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.CpuClock;
import org.jspecify.annotations.Nullable;

/** What one thread has used since some point, which another thread can read while that one is still at work. */
public class RunningUsage extends Usage {
    private final CpuClock clock;
    private final boolean allocation;
    private final long beganAt;
    // What the thread's counters would read had it used nothing since that point.
    private volatile long cpuOrigin;
    private volatile long allocationOrigin;
    private volatile @Nullable MissingReasons gapsSoFar;

    protected RunningUsage(WindowedClock from) {
        this.clock = from.counters().clock;
        this.allocation = from.counters().allocation;
        this.beganAt = from.resumedAt;
        skip(from);
    }

    /** The wall time from which it counts. */
    public final long beganAt() {
        return beganAt;
    }

    /** Takes in the clock's last step. */
    public final void charge(WindowedClock step) {
        add(step);
        if (step.gaps() != null) {
            gapsSoFar = gaps();
        }
        skip(step);
    }

    /** Passes over the clock's last step. */
    public final void skip(WindowedClock step) {
        cpuOrigin = step.rawCpu() - cpu;
        allocationOrigin = step.rawAllocated() - allocated;
    }

    /** Any thread may call this. */
    public final void peekInto(Usage total) {
        MissingReasons reasons = gapsSoFar;
        if (reasons != null) {
            total.leaveOut(absent(), reasons);
        }
        long cpuFrom = cpuOrigin;
        peek(total, Quantity.CPU, cpuFrom, clock.cpuNanos(), CpuClock.Quantity.CPU);
        if (allocation) {
            long allocationFrom = allocationOrigin;
            peek(total, Quantity.ALLOCATION, allocationFrom, clock.allocatedBytes(), CpuClock.Quantity.ALLOCATION);
        }
    }

    private void peek(Usage total, Quantity quantity, long origin, long reading, CpuClock.Quantity ofTheClock) {
        if (reading < 0) {
            total.leaveOut(quantity.bit(), clock.whyMissing(ofTheClock));
        } else {
            total.add(quantity, Math.max(0, reading - origin));
        }
    }
}
