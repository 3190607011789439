package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import org.jspecify.annotations.Nullable;

/** One thread's last real reading of its CPU clock, and the window of time for which that stands in for further ones. */
public abstract class ClockWindow {
    /** CPU time ahead of wall time by less than this belongs to a neighbouring step. More went on a cold reading. */
    static final long NOISE = 50_000;

    /** A reading may be skipped only this soon after a real one, so one call is off by at most half of it. */
    static final long LONGEST_UNREAD = 1_000_000;

    private static final int REAL_READS_PER_OBSERVATION = 8;

    /** The most that the readings after the CPU clock's can take, in its cost. Any longer, and the thread was not running. */
    static final int LONGEST_FOLLOW_UP = 8;

    final Calibration calibration;
    final Clocks clocks;
    final ThreadCounters counters;

    /** The wall time at which the last read ended, and so the next step began. */
    long resumedAt;

    /** What the last step had beyond CPU time and allocation. Most have nothing. */
    @Nullable
    Usage more;

    /** CPU time that has gone on measuring, and is not reported yet. */
    long ownCpu;

    /** When the window opened, and for how long. */
    long anchorWall;

    long window;

    /** What a read inside the window costs. */
    int readCost;

    /** Whether the clock is fine enough for a reading to be left out, and the time before the window that none has covered. */
    boolean maySkip;

    long unread;

    /** The last real reading, and its wall time. */
    long lastReading;

    long lastReadAt;

    long rawCpu = CpuClock.UNAVAILABLE;
    long rawAllocated = CpuClock.UNAVAILABLE;

    private int realReads;

    ClockWindow(Calibration calibration) {
        this.calibration = calibration;
        this.clocks = calibration.clocks;
        this.counters = new ThreadCounters(clocks.thread(), calibration.allocation);
    }

    public final CpuClock cpuClock() {
        return counters.clock;
    }

    /** The wall time at which the last reading was over. */
    public final long resumedAt() {
        return resumedAt;
    }

    /** The most that the CPU clock can stand at by this wall time, or a negative number. It takes no reading. */
    public final long cpuClockAtMost(long now) {
        return rawCpu < 0 ? CpuClock.UNAVAILABLE : rawCpu + unread + (now - resumedAt);
    }

    final Usage more() {
        if (more == null) {
            more = new Usage();
        }
        return more;
    }

    /** Reads the real clocks, and opens a window. Returns what the CPU clock stood at when it began, or a negative number. */
    long anchor(long now) {
        // Should anything below throw, the next read must not build on this one.
        rawCpu = CpuClock.UNAVAILABLE;
        window = 0;
        maySkip = false;
        unread = 0;
        long reading = counters.cpuNanos();
        long after = clocks.wallNanos();
        resumedAt = after;
        if (reading < 0) {
            return CpuClock.UNAVAILABLE;
        }
        long usual = calibration.cpuReadNanos();
        // A read that took far longer than usual lost the processor, and most of that time was not CPU time.
        long took = after - now > 4 * usual ? usual : Math.max(0, after - now);
        // The kernel samples midway through a usual read. A slower one spent the extra before that, on cold caches.
        long tail = Math.min(took, usual) / 2;
        // Clocks that cost nothing are manual ones, which other threads may move at any moment.
        boolean observes = usual > 0 && ++realReads % REAL_READS_PER_OBSERVATION == 0;
        if (observes) {
            calibration.observe(calibration.timeCheapRead(counters.clock, clocks.wallNanos()), after - now);
        }
        if (calibration.split) {
            counters.addTicks(more());
            rawAllocated = counters.allocatedBytes();
        }
        if (observes || calibration.split) {
            resumedAt = clocks.wallNanos();
        }
        anchorWall = resumedAt;
        readCost = calibration.cheapReadNanos();
        lastReading = reading;
        lastReadAt = now;
        rawCpu = reading + tail + Math.max(0, Math.min(resumedAt - after, LONGEST_FOLLOW_UP * usual));
        ownCpu += rawCpu - reading - tail + took;
        window = calibration.windowNanos();
        // Ticks that fell in unread time would be another's.
        maySkip = window > 0 && !calibration.split && !calibration.isCoarse();
        return Math.max(0, reading - (took - tail));
    }

    long anchorAfterTheCounters() {
        long before = rawCpu;
        rawAllocated = counters.allocatedBytes();
        long atNow = anchor(clocks.wallNanos());
        ownCpu += atNow < 0 ? 0 : Math.max(0, Math.min(LONGEST_UNREAD, atNow - before));
        return atNow;
    }
}
