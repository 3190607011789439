package io.github.cputimed.internal.reading;

import org.jspecify.annotations.Nullable;

/** Finds out why a thread's last step, or the guessed steps up to it, had less CPU time than wall time. */
public final class LostTime {
    /** The reason for a longer wait shows in the counters even without a reading just before it. */
    private static final long LONG = 2_000_000;

    /** For guessed steps, which are to share them. Any other step has its reasons in itself. */
    public final Usage reasons = new Usage();

    private final ClockWindow clock;
    private final @Nullable ThreadWaits waits;
    private Usage lastReasons = reasons;

    LostTime(ClockWindow clock, @Nullable ThreadWaits waits) {
        this.clock = clock;
        this.waits = waits;
    }

    /** The part of the last loss for which no other thread and no collector is known to be the cause. */
    public long ownWait(long lost) {
        return lost
                - Math.max(0, lastReasons.get(Quantity.WAIT_PROCESSOR))
                - Math.max(0, lastReasons.get(Quantity.WAIT_GC));
    }

    /** Whether the reason for a wait like the last can be told only if the counters are read just before it. */
    public boolean needsTheCountersFirst(long lost) {
        long told = 0;
        for (int i = 0; i < Quantity.WAITS.size(); i++) {
            told += Math.max(0, lastReasons.get(Quantity.WAITS.get(i)));
        }
        return waits != null && (lost < LONG || told < lost / 10 * 9);
    }

    /** After the reading that began at {@code now} and gave {@code atNow}. Returns whether the loss was worth explaining. */
    boolean explain(long lost, Usage into, long now, long atNow, boolean briefly) {
        if (waits == null) {
            return false;
        }
        lastReasons = into;
        noteLossInReading(waits, now, atNow);
        if (lost <= ThreadWaits.NOTICEABLE) {
            return false;
        }
        long from = clock.resumedAt;
        long cpuFrom = clock.rawCpu;
        if (briefly) {
            waits.explainBriefly(lost, into);
        } else {
            waits.explain(lost, into);
        }
        if (clock.anchorAfterTheCounters() >= 0) {
            noteLossInReading(waits, from, cpuFrom);
        }
        return true;
    }

    /** Reading the CPU clock makes the kernel notice that the thread's time is up, so a reading is where it often loses it. */
    private void noteLossInReading(ThreadWaits counted, long from, long cpuFrom) {
        long time = (clock.resumedAt - from) - (clock.rawCpu - cpuFrom);
        if (time > ClockWindow.NOISE && !clock.calibration.isCoarse()) {
            clock.lostInReading += time;
            counted.charged(time);
        }
    }
}
