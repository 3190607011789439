package io.github.cputimed.internal.reading;

import io.github.cputimed.internal.probe.IdleAwareClock;
import org.jspecify.annotations.Nullable;

/**
 * One thread's windowed clock. After each {@link #read} it holds what the thread used since the read before, less the cost of
 * reading.
 *
 * <p>The CPU clock is a system call. Within a short window of the last real reading, CPU time is taken to have advanced
 * with wall time. What that guess got wrong shows at the next real reading, and is carried into later steps.
 *
 * <p>A busy thread may also guess that a longer step was all computing. The next real reading shows how much time those steps lost between them, and whoever was charged with them takes that back.
 */
public class WindowedClock extends ClockWindow {
    /** For a step that must not be guessed. */
    public static final long NO_GUESS = -1;

    private static final String JUMPED = "The CPU clock jumped during a call.";

    /** No clock is this coarse. */
    private static final long JUMP = 200_000_000;

    /** Guesses are checked at least this often. */
    private static final long LONGEST_GUESSED = 2_000_000;

    public final LostTime lostTime;

    private final CoarseClock coarseClock = new CoarseClock();
    private final @Nullable ThreadWaits waits;
    private final @Nullable IdleAwareClock resting;

    /** The wall time at which the last read began, and so the step before it ended. */
    public long stoppedAt;

    /** What the timers that are open owe for the last step. Whoever charges them clears it. */
    public long quota;

    /** Whether the last step's CPU time is a guess, or the last reading has checked guesses. */
    public boolean guessed;

    /** Whether there are guesses that no reading has checked. */
    public boolean unchecked;

    /** The time that the last step lost, or that the guesses up to it did. */
    public long lost;

    /** Set while the thread is busy, when a loss is mostly another thread's turn. */
    public boolean isBusy;

    private long carry;

    /** Binds to the calling thread. */
    @SuppressWarnings("unused")
    public static WindowedClock create(Calibration calibration) {
        return new WindowedClock(calibration) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    private WindowedClock(Calibration calibration) {
        super(calibration);
        this.waits = calibration.waits == null ? null : new ThreadWaits(calibration.waits);
        this.lostTime = new LostTime(this, waits);
        this.resting = counters.clock instanceof IdleAwareClock clock ? clock : null;
        rest();
    }

    /**
     * Ends a step. Throws only if the wall clock does.
     *
     * @param leaveNoDoubt whether the next step must not be in doubt for a reading that was skipped
     */
    public void read(boolean leaveNoDoubt) {
        read(leaveNoDoubt, NO_GUESS);
    }

    /** As {@link #read(boolean)}, but a step up to this length may be guessed. */
    public void read(boolean leaveNoDoubt, long longestGuess) {
        long bytes = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        boolean allocationKnown = rawAllocated >= 0 && bytes >= rawAllocated;
        clear();
        allocated = allocationKnown ? bytes - rawAllocated : 0;
        rawAllocated = bytes;
        stoppedAt = now;
        lost = 0;
        ownCpu += readCost;
        boolean inWindow = elapsed >= 0 && now - anchorWall < window && !(leaveNoDoubt && unread > 0) && !unchecked;
        guessed = !inWindow
                && elapsed >= 0
                && elapsed <= longestGuess
                && maySkip
                && unread == 0
                && now - anchorWall < LONGEST_GUESSED;
        if (inWindow || guessed) {
            unchecked = guessed;
            resumedAt = now;
            rawCpu += elapsed;
            step(elapsed, elapsed);
        } else {
            endStep(now, elapsed);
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
    public void restart(boolean leaveNoDoubt) {
        restart(leaveNoDoubt, leaveNoDoubt);
    }

    /** As {@link #restart(boolean)}, for a call that must be exact and yet is not expected to wait. */
    public void restart(boolean leaveNoDoubt, boolean mayWait) {
        if (resting != null) {
            resting.rest(false);
        }
        rawAllocated = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        carry = 0;
        unchecked = false;
        guessed = false;
        if (elapsed >= 0 && now - anchorWall < window && !(leaveNoDoubt && unread > 0)) {
            rawCpu += elapsed;
            resumedAt = now;
        } else if (elapsed >= 0 && maySkip && !leaveNoDoubt && now - lastReadAt < LONGEST_UNREAD) {
            unread += elapsed;
            anchorWall = now;
            resumedAt = now;
        } else {
            startWithAReading(now, elapsed, mayWait);
        }
    }

    /** As {@link #restart}, for a request on a busy thread. The counters come first, so that one reading will do. */
    public void restartForARequest() {
        if (waits == null) {
            restart(true);
            return;
        }
        long before = clocks.wallNanos();
        try {
            waits.skipBriefly();
            restart(true, false);
        } finally {
            waits.skipped();
        }
        ownCpu += Math.max(0, Math.min(lastReadAt - before, (long) LONGEST_FOLLOW_UP * calibration.cpuReadNanos()));
    }

    /** Right after a read that was no guess, prepares for a step whose reason for waiting is wanted. */
    public void expectAWait() {
        if (waits != null && unread == 0 && rawCpu >= 0 && waits.skip(0, true)) {
            anchorAfterTheCounters();
        }
    }

    /** Says that the thread has no open call any more. */
    public final void rest() {
        if (resting != null) {
            resting.rest(true);
        }
    }

    /** For another thread to call while this clock's has a call open. */
    public void look(Thread thread, long sinceLastLook) {
        if (waits != null) {
            waits.look(thread, sinceLastLook);
        }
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

    private void startWithAReading(long now, long elapsed, boolean mayWait) {
        long before = rawCpu;
        long between = elapsed + unread;
        long atNow = anchor(now);
        if (atNow >= 0) {
            counters.whyNoCpu = null;
            if (waits != null && waits.skip(before < 0 ? 0 : between - (atNow - before), mayWait)) {
                anchorAfterTheCounters();
            }
        }
    }

    private void endStep(long now, long elapsed) {
        guessed = unchecked;
        unchecked = false;
        long before = rawCpu;
        long unreadBefore = unread;
        long readingBefore = lastReading;
        long sinceLastRead = now - lastReadAt;
        long atNow = anchor(now);
        if (atNow < 0) {
            return;
        }
        long used = atNow - before;
        if (before < 0) {
            counters.whyNoCpu = counters.whyNoCpu != null ? counters.whyNoCpu : Calibration.THREW;
            return;
        }
        counters.whyNoCpu = used < -JUMP || used > Math.max(0, elapsed) + JUMP ? JUMPED : null;
        if (counters.whyNoCpu != null) {
            return;
        }
        if (coarseClock.showsItself(lastReading - readingBefore, sinceLastRead + (resumedAt - now))) {
            calibration.foundCoarse();
        }
        boolean coarse = calibration.isCoarse();
        if (guessed) {
            step(elapsed, elapsed);
            lost = Math.max(0, elapsed - used);
            lostTime.reasons.clear();
            quota += lostTime.explain(lost, lostTime.reasons, now, atNow, isBusy) ? ExactReadingQuota.OF_A_WAIT : 0;
            return;
        }
        if (!coarse && unreadBefore == 0) {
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
        lost = coarse ? 0 : Math.max(0, elapsed - readCost - cpu);
        if (waits != null) {
            waits.lostBetweenCalls(unreadBefore - (used - cpu));
            // A ticking clock cannot say whether a step lost time, so there each long step is explained.
            long unexplained = coarse && elapsed >= window ? elapsed : elapsed - readCost - cpu;
            quota += lostTime.explain(unexplained, this, now, atNow, isBusy) ? ExactReadingQuota.OF_A_WAIT : 0;
        }
    }
}
