package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.probe.Resting;
import org.jspecify.annotations.Nullable;

/**
 * One thread's windowed clock. After each {@link #read} it holds what the thread used since the read before, less the cost of
 * reading.
 *
 * <p>The CPU clock is a system call. Within a short window of the last real reading, CPU time is taken to have advanced
 * with wall time. What that guess got wrong shows at the next real reading, and is carried into later steps.
 *
 * <p>A call may also open a window without any reading. Only if it then runs past the window does the unread time before it
 * matter: its CPU time lies between two bounds, which meet if the thread never waited. It gets their middle, and its timer a
 * {@link Debt} for the doubt.
 *
 * <p>A busy thread may also guess that a longer step was all computing. The next real reading shows how much time those steps lost between them, and whoever was charged with them takes that back.
 *
 * <p>A clock that moves in ticks cannot correct a guess. There a step shorter than the window is always taken at its wall
 * time, and a longer one gets its share of the ticks that fell since the last reading, which is right in the sum.
 */
public class WindowedClock extends Usage {
    /** For a step that must not be guessed. */
    public static final long NO_GUESS = -1;

    private static final String JUMPED = "The CPU clock jumped during a call.";
    /** CPU time ahead of wall time by less than this belongs to a neighbouring step. More went on a cold reading. */
    private static final long NOISE = 50_000;
    /** No clock is this coarse. */
    private static final long JUMP = 200_000_000;
    /** A reading may be skipped only this soon after a real one, so one call is off by at most half of it. */
    private static final long LONGEST_UNREAD = 1_000_000;
    /** Guesses are checked at least this often. */
    private static final long LONGEST_GUESSED = 2_000_000;

    /** So the doubt stays within half a percent of a timer's CPU time. */
    private static final int DEBT_PER_DOUBT = 200;

    private static final int REAL_READS_PER_OBSERVATION = 8;
    /** The most that the readings after the CPU clock's can take, in its cost. Any longer, and the thread was not running. */
    private static final int LONGEST_FOLLOW_UP = 8;

    private final Calibration calibration;
    private final Clocks clocks;
    private final ThreadCounters counters;
    private final @Nullable ThreadWaits waits;
    private final @Nullable Resting resting;

    /** The wall time at which the last read began, and so the step before it ended. */
    public long stoppedAt;
    /** The wall time at which the last read ended, and so the next step began. */
    public long resumedAt;
    /** What the timers that are open owe for the last step. Whoever charges them clears it. */
    public long debt;
    /** Time for which a reading itself lost the processor, which is in no step. Whoever charges it clears it. */
    public long lostInReading;

    /** Whether the last step's CPU time is a guess, or the last reading has checked guesses. */
    public boolean guessed;

    /** Whether there are guesses that no reading has checked. */
    public boolean unchecked;

    /** The time that the last step lost, or that the guesses up to it did. */
    public long lost;

    /** Why they lost it. For a step that was no guess, the reasons are in the step itself. */
    public final Usage reasons = new Usage();

    /** CPU time that has gone on measuring. Whoever reports it clears it. */
    public long ownCpu;

    /** Set while the thread is busy, when a loss is mostly another thread's turn. */
    public boolean isBusy;

    private long anchorWall;
    private long window;
    private int readCost;
    private long carry;
    private long unread;
    private boolean maySkip;
    private int realReads;
    private long lastReading;
    private long lastReadAt;
    private boolean stoodStill;

    private long rawCpu = CpuClock.UNAVAILABLE;
    private long rawAllocated = CpuClock.UNAVAILABLE;

    /** Binds to the calling thread. */
    @SuppressWarnings("unused")
    public static WindowedClock create(Calibration calibration) {
        return new WindowedClock(calibration) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    private WindowedClock(Calibration calibration) {
        this.calibration = calibration;
        this.clocks = calibration.clocks;
        this.counters = new ThreadCounters(clocks.thread(), calibration.allocation);
        this.waits = calibration.waits == null ? null : new ThreadWaits(calibration.waits);
        this.resting = counters.clock instanceof Resting clock ? clock : null;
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

    /** The part of {@link #lost} for which no other thread and no collector is known to be the cause. */
    public long ownWait() {
        Usage why = guessed ? reasons : this;
        return lost - Math.max(0, why.get(Quantity.WAIT_PROCESSOR)) - Math.max(0, why.get(Quantity.WAIT_GC));
    }

    /** Whether the reason for a wait like the last can be told only if the counters are read just before it. */
    public boolean needsTheCountersFirst() {
        if (waits == null || lost < LONGEST_GUESSED) {
            return waits != null;
        }
        Usage why = guessed ? reasons : this;
        long told = 0;
        for (int i = 0; i < Quantity.WAITS.size(); i++) {
            told += Math.max(0, why.get(Quantity.WAITS.get(i)));
        }
        return told < lost / 10 * 9;
    }

    /** What has passed since the last read, for a thread with no open call. Clocks that cost nothing are manual ones. */
    public long sinceTheLastRead() {
        return calibration.cpuReadNanos() == 0 ? 0 : Math.max(0, clocks.wallNanos() - resumedAt);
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

    /** For another thread: the CPU time since the last read, or a negative number. It is true only if no read falls meanwhile. */
    public long peekAtTheStep() {
        long from = rawCpu;
        long now = from < 0 ? CpuClock.UNAVAILABLE : counters.clock.cpuNanos();
        return now < 0 ? CpuClock.UNAVAILABLE : Math.max(0, now - from);
    }

    ThreadCounters counters() {
        return counters;
    }

    /** What the thread's CPU clock stood at when the last read ended, or a negative number. */
    long rawCpu() {
        return rawCpu;
    }

    /** What the thread's allocation counter stood at when the last read ended, or a negative number. */
    long rawAllocated() {
        return rawAllocated;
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

    private long anchorAfterTheCounters() {
        long before = rawCpu;
        long atNow = anchor(clocks.wallNanos());
        ownCpu += atNow < 0 ? 0 : Math.max(0, Math.min(LONGEST_UNREAD, atNow - before));
        return atNow;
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
        boolean coarse = isCoarse(lastReading - readingBefore, sinceLastRead + (resumedAt - now));
        if (guessed) {
            step(elapsed, elapsed);
            lost = Math.max(0, elapsed - used);
            reasons.clear();
            if (waits != null) {
                explainWaiting(waits, lost, reasons, now, atNow);
            }
            return;
        }
        if (!coarse && unreadBefore == 0) {
            step(used, elapsed);
        } else if (elapsed < window) {
            step(elapsed, elapsed);
        } else if (coarse) {
            long outside =
                    Math.min(sinceLastRead - elapsed, window + (long) LONGEST_FOLLOW_UP * calibration.cpuReadNanos());
            double share = (double) (elapsed - readCost) / Math.max(1, elapsed + outside);
            cpu = Math.max(0, Math.round((lastReading - readingBefore) * share));
        } else {
            long most = Math.max(0, Math.min(elapsed, used));
            long least = Math.max(0, Math.min(most, used - unreadBefore));
            step((least + most) / 2, elapsed);
            debt = (most - least) / 2 * DEBT_PER_DOUBT;
        }
        lost = coarse ? 0 : Math.max(0, elapsed - readCost - cpu);
        if (waits != null) {
            waits.lostBetweenCalls(unreadBefore - (used - cpu));
            // A ticking clock cannot say whether one step lost time, so there the counters are asked after every long
            // one.
            explainWaiting(waits, coarse && elapsed >= window ? elapsed : elapsed - readCost - cpu, this, now, atNow);
        }
    }

    /** Reading the CPU clock makes the kernel notice that the thread's time is up, so a reading is where it often loses it. */
    private void explainWaiting(ThreadWaits counted, long time, Usage into, long now, long atNow) {
        noteLossInReading(counted, now, atNow);
        if (time > ThreadWaits.NOTICEABLE) {
            long from = resumedAt;
            long cpuFrom = rawCpu;
            if (isBusy) {
                counted.explainBriefly(time, into);
            } else {
                counted.explain(time, into);
            }
            debt += Debt.OF_A_WAIT;
            if (anchorAfterTheCounters() >= 0) {
                noteLossInReading(counted, from, cpuFrom);
            }
        }
    }

    private void noteLossInReading(ThreadWaits counted, long from, long cpuFrom) {
        long time = (resumedAt - from) - (rawCpu - cpuFrom);
        if (time > NOISE && !calibration.isCoarse()) {
            lostInReading += time;
            counted.charged(time);
        }
    }

    /** Reads the real clocks, and opens a window. Returns what the CPU clock stood at when it began, or a negative number. */
    private long anchor(long now) {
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
        if (usual > 0 && ++realReads % REAL_READS_PER_OBSERVATION == 0) {
            calibration.observe(calibration.timeCheapRead(counters.clock, clocks.wallNanos()), after - now);
        }
        if (calibration.split) {
            counters.addTicks(this);
        }
        rawAllocated = counters.allocatedBytes();
        resumedAt = clocks.wallNanos();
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

    /** Only a clock that ticks both stands still between two readings and outruns the wall clock. */
    private boolean isCoarse(long moved, long wall) {
        stoodStill |= moved == 0 && wall > 0;
        if (stoodStill && wall >= 0 && moved > wall + NOISE) {
            calibration.foundCoarse();
        }
        return calibration.isCoarse();
    }
}
