package io.github.cputimed.internal.reading;

import io.github.cputimed.internal.probe.IdleAwareClock;
import org.jspecify.annotations.Nullable;

/**
 * One thread's clock. After each {@link #read} it holds what the thread used since the read before, less the cost of reading.
 *
 * <p>The CPU clock is a system call. Within a short window of the last real reading, CPU time is taken to have advanced with wall
 * time. What that got wrong shows at the next real reading, and is carried into later steps. Outside the sample, a step that is
 * known to compute gets its CPU time from a {@link StepSample}, and any other ends with a reading.
 */
public final class WindowedClock extends ClockWindow {
    private static final String JUMPED = "The CPU clock jumped during a call.";

    /** No clock is this coarse. */
    private static final long JUMP = 200_000_000;

    private static final long LONG_WAIT = 20_000_000;

    private final CoarseClock coarseClock = new CoarseClock();
    private final @Nullable ThreadWaits waits;
    private final @Nullable IdleAwareClock resting;

    /** The wall time at which the last read began, and so the step before it ended. */
    public long stoppedAt;

    /** What the timers that are open owe for the last step. Whoever charges them clears it. */
    public long quota;

    /** What a reading has shown the estimates before it to lack. Whoever charges it clears it. */
    public long correction;

    private boolean hasEstimates;
    private long carry;

    /** Binds to the calling thread. */
    public WindowedClock(Calibration calibration) {
        super(calibration);
        this.resting = counters.clock instanceof IdleAwareClock clock ? clock : null;
        this.waits = calibration.waits == null ? null : new ThreadWaits(calibration.waits, resting != null);
        rest();
    }

    /**
     * Ends a step. Throws only if the wall clock does.
     *
     * @param sample that of the step's timer, which learns from the step or, if that is light, estimates it
     * @param settle whether the CPU time up to here must be exact
     * @param leaveNoDoubt whether the next step must not be in doubt for a reading that was skipped
     */
    public void read(@Nullable StepSample sample, boolean isLight, boolean settle, boolean leaveNoDoubt) {
        long bytes = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        boolean allocationKnown = rawAllocated >= 0 && bytes >= rawAllocated;
        clear();
        allocated = allocationKnown ? bytes - rawAllocated : 0;
        rawAllocated = bytes;
        stoppedAt = now;
        ownCpu += readCost;

        boolean inWindow = elapsed >= 0 && now - anchorWall < window && !(leaveNoDoubt && unread > 0);
        long estimate = inWindow ? elapsed : isLight ? estimate(sample, elapsed) : StepSample.UNKNOWN;
        if (inWindow || (estimate >= 0 && !settle && now - lastReadAt < LONGEST_UNREAD)) {
            hasEstimates |= !inWindow;
            resumedAt = now;
            rawCpu += estimate;
            step(estimate, elapsed);
        } else {
            long lost = endStep(now, elapsed, estimate);
            if (lost >= 0 && isLight && sample != null && waits != null) {
                waits.estimate(elapsed, lost, sample, this);
                if (lost > LONG_WAIT && lost - get(Quantity.WAIT_GC) - get(Quantity.WAIT_PROCESSOR) > LONG_WAIT) {
                    calibration.chooser.noteLongWait(now);
                }
            } else if (lost >= 0 && !isLight) {
                explain(sample, elapsed, lost);
            }
        }
        if (!allocationKnown || counters.whyNoCpu != null || counters.whyNoSplit != null) {
            counters.describeGaps(this, allocationKnown);
            if (rawCpu >= 0) {
                // The clock works again, so the next step can be measured.
                counters.whyNoCpu = null;
            }
        }
    }

    /** Starts afresh, for a thread with no open call: an earlier call's error is not carried into the next. */
    public void restart(boolean isLight, boolean leaveNoDoubt) {
        if (resting != null) {
            resting.rest(false);
        }
        if (isLight && waits != null) {
            waits.passOver(calibration.collections);
        }
        rawAllocated = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        carry = 0;
        hasEstimates = false;
        if (elapsed >= 0 && now - anchorWall < window && !(leaveNoDoubt && unread > 0)) {
            rawCpu += elapsed;
            resumedAt = now;
        } else if (elapsed >= 0 && maySkip && !leaveNoDoubt && now - lastReadAt < LONGEST_UNREAD) {
            unread += elapsed;
            anchorWall = now;
            resumedAt = now;
        } else {
            startWithAReading(now, elapsed + unread);
        }
    }

    /** Right after a read, prepares for steps whose reasons for waiting are to be read. */
    public void prepareWaits(boolean mayWait) {
        if (waits != null && unread == 0 && rawCpu >= 0 && waits.prepare(mayWait)) {
            anchorAfterTheCounters();
        }
    }

    /** Says that the thread has no open call any more. */
    public void rest() {
        if (resting != null) {
            resting.rest(true);
        }
    }

    /** For another thread to call while this clock's has a call open. */
    public void look(Thread thread, long now, long sinceLastLook) {
        if (waits != null) {
            waits.look(thread, sinceLastLook, now - resumedAt);
        }
    }

    private long estimate(@Nullable StepSample sample, long elapsed) {
        if (!maySkip || unread > 0 || elapsed < 0 || elapsed >= LONGEST_UNREAD) {
            return StepSample.UNKNOWN;
        }
        return elapsed < window ? elapsed : sample == null ? StepSample.UNKNOWN : sample.cpuOf(elapsed);
    }

    private void step(long used, long elapsed) {
        long owed = used - readCost + carry;
        if (owed < 0) {
            cpu = 0;
            carry = Math.max(owed, -window);
        } else if (owed > elapsed) {
            cpu = Math.max(0, elapsed);
            carry = owed - elapsed < NOISE ? owed - elapsed : 0;
        } else {
            cpu = owed;
            carry = 0;
        }
    }

    private void startWithAReading(long now, long between) {
        long before = rawCpu;
        long atNow = anchor(now);
        if (atNow >= 0) {
            counters.whyNoCpu = null;
            if (waits != null && before >= 0) {
                waits.passOver(between - (atNow - before));
            }
        }
    }

    /** Ends a step with a reading. Returns the time that it lost, or a negative number if its CPU time is not known. */
    private long endStep(long now, long elapsed, long estimate) {
        long before = rawCpu;
        long unreadBefore = unread;
        long readingBefore = lastReading;
        long sinceLastRead = now - lastReadAt;
        boolean followsEstimates = hasEstimates;
        hasEstimates = false;
        long atNow = anchor(now);
        long used = atNow - before;
        if (atNow < 0 || before < 0) {
            counters.whyNoCpu = counters.whyNoCpu != null ? counters.whyNoCpu : Calibration.THREW;
            return -1;
        }
        counters.whyNoCpu = used < -JUMP || used > Math.max(0, elapsed) + JUMP ? JUMPED : null;
        if (counters.whyNoCpu != null) {
            return -1;
        }
        if (coarseClock.showsItself(lastReading - readingBefore, sinceLastRead + (resumedAt - now))) {
            calibration.foundCoarse();
        }
        boolean coarse = calibration.isCoarse();
        if (followsEstimates) {
            long own = estimate >= 0 ? estimate : Math.max(0, Math.min(elapsed, used));
            correction += used - own;
            step(own, elapsed);
        } else if (!coarse && unreadBefore == 0) {
            step(used, elapsed);
        } else if (elapsed < window) {
            step(elapsed, elapsed);
        } else if (coarse) {
            long outside =
                    Math.min(sinceLastRead - elapsed, window + (long) LONGEST_FOLLOW_UP * calibration.cpuReadNanos());
            cpu = CoarseClock.shareOf(lastReading - readingBefore, elapsed, readCost, outside);
        } else {
            SkippedReading skipped = SkippedReading.of(used, elapsed, unreadBefore);
            step(skipped.cpu(), elapsed);
            quota = skipped.quota();
        }
        if (waits != null) {
            waits.passOver(unreadBefore - (used - cpu));
            noteLossInReading(waits, now, atNow);
        }
        // A ticking clock cannot say whether a step lost time, so there each long step is explained.
        return Math.max(0, coarse && elapsed >= window ? elapsed : elapsed - readCost - cpu);
    }

    private void explain(@Nullable StepSample sample, long elapsed, long lost) {
        long from = resumedAt;
        long cpuFrom = rawCpu;
        if (waits != null && lost > ThreadWaits.NOTICEABLE) {
            waits.explain(lost, this);
            quota += ExactReadingQuota.OF_A_WAIT;
            if (anchorAfterTheCounters() >= 0) {
                noteLossInReading(waits, from, cpuFrom);
            }
        }
        if (sample != null && elapsed >= window) {
            sample.learn(elapsed, lost, this);
        }
    }

    /** Reading the CPU clock makes the kernel notice that the thread's time is up, so a reading is where it often loses it. */
    private void noteLossInReading(ThreadWaits counted, long from, long cpuFrom) {
        long time = (resumedAt - from) - (rawCpu - cpuFrom);
        if (time > NOISE && !calibration.isCoarse()) {
            lostInReading += time;
            counted.charged(time);
        }
    }
}
