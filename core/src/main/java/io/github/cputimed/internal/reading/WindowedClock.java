package io.github.cputimed.internal.reading;

import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.probe.IdleAwareClock;
import org.jspecify.annotations.Nullable;

/**
 * One thread's clock. Each reading writes into the log what the thread has used since the one before, less the cost of reading.
 *
 * <p>The CPU clock is a system call. Within a short window of its last real reading, CPU time is taken to have advanced with wall
 * time. What that got wrong shows at the next real reading, and is carried into later steps.
 */
public final class WindowedClock extends ClockWindow {
    private static final String JUMPED = "The CPU clock jumped during a call.";

    /** No clock is this coarse. */
    private static final long JUMP = 200_000_000;

    private static final long LONG_WAIT = 20_000_000;

    /** Our own CPU time is reported in amounts of this size, except by a virtual thread, which may never come again. */
    private static final long OWN_CPU = 20_000;

    private final CoarseClock coarseClock = new CoarseClock();
    private final @Nullable ThreadWaits waits;
    private final @Nullable IdleAwareClock resting;

    private long stoppedAt;
    private long cpu;
    private long allocated;
    private long carry;
    private long debt;
    private long delay;
    private long used;

    /** How the time after a reading is to be measured. */
    public enum Next {
        /** Without the reasons for waiting. */
        LIGHTLY,
        /** With them, though idle time from before may blur the first wait. */
        IN_FULL,
        /** With them, and with no doubt left by a reading that was skipped. */
        WITHOUT_DOUBT
    }

    /** Binds to the calling thread. */
    public WindowedClock(Calibration calibration) {
        super(calibration);
        this.resting = counters.clock instanceof IdleAwareClock clock ? clock : null;
        this.waits = calibration.waits == null ? null : new ThreadWaits(calibration.waits, resting != null);
        rest();
    }

    /** The wall time at which the last reading began. */
    public long stoppedAt() {
        return stoppedAt;
    }

    /** The CPU time that the last reading left in doubt, and that open calls must make up for. */
    public long debt() {
        return debt;
    }

    /** The CPU time of all readings so far. */
    public long used() {
        return used;
    }

    /** Starts afresh, for a thread with no open call: an earlier call's error is not carried into the next. */
    public void start(boolean leaveNoDoubt) {
        if (resting != null) {
            resting.rest(false);
        }
        rawAllocated = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        carry = 0;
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

    /** Follows {@link #start}, once it is known how the call is to be measured. */
    public void begin(Log log, Next next) {
        if (next != Next.LIGHTLY) {
            prepareWaits(next);
        } else if (waits != null) {
            waits.passOver(calibration.collections);
        }
        more = null;
        log.addReading(Log.RESTART, resumedAt, 0, 0, null, resumedAt, 0, rawCpu, rawAllocated);
    }

    /** Ends a step that was read in full, or else all the steps since the last reading. Throws only if the wall clock does. */
    public void read(Log log, boolean wasInFull, Next next) {
        measure(wasInFull, next == Next.WITHOUT_DOUBT);
        if (!wasInFull && next != Next.LIGHTLY) {
            prepareWaits(next);
        }
        used += cpu;
        log.addReading(Log.READING, stoppedAt, cpu, allocated, more, resumedAt, delay, rawCpu, rawAllocated);
    }

    /** Ends a step that went on our own work. */
    public void skip(Log log, boolean isInFull) {
        measure(isInFull, false);
        ownCpu += cpu;
        delay += more == null ? 0 : Math.max(0, more.get(Quantity.WAIT_PROCESSOR));
        log.addReading(Log.RESTART, stoppedAt, 0, 0, null, resumedAt, delay, rawCpu, rawAllocated);
        report(OWN_CPU);
    }

    /** Says that the thread has no open call any more. */
    public void rest() {
        report(resting == null ? OWN_CPU : 1);
        if (resting != null) {
            resting.rest(true);
        }
    }

    /** For another thread to call while this clock's has a call open, whose step has lasted so long. */
    public void look(Thread thread, long sinceLastLook, long step) {
        if (waits != null) {
            waits.look(thread, sinceLastLook, step);
        }
    }

    private void measure(boolean isInFull, boolean leaveNoDoubt) {
        long bytes = counters.allocatedBytes();
        long now = clocks.wallNanos();
        long elapsed = now - resumedAt;
        boolean allocationKnown = rawAllocated >= 0 && bytes >= rawAllocated;
        more = null;
        cpu = debt = delay = 0;
        allocated = allocationKnown ? bytes - rawAllocated : 0;
        rawAllocated = bytes;
        stoppedAt = now;
        ownCpu += readCost;
        if (elapsed >= 0 && now - anchorWall < window && !(leaveNoDoubt && unread > 0)) {
            resumedAt = now;
            rawCpu += elapsed;
            step(elapsed, elapsed);
        } else {
            long lost = endStep(now, elapsed);
            if (waits != null && lost > ThreadWaits.NOTICEABLE) {
                if (isInFull) {
                    explain(waits, lost);
                } else {
                    explainWithoutCounters(waits, elapsed, lost);
                }
            }
        }
        if (!allocationKnown || counters.whyNoCpu != null || counters.whyNoSplit != null) {
            counters.describeGaps(more(), allocationKnown);
            if (rawCpu >= 0) {
                // The clock works again, so the next step can be measured.
                counters.whyNoCpu = null;
            }
        }
    }

    private void prepareWaits(Next next) {
        if (waits != null && unread == 0 && rawCpu >= 0 && waits.prepare(next == Next.WITHOUT_DOUBT)) {
            anchorAfterTheCounters();
        }
    }

    private void step(long spent, long elapsed) {
        long owed = spent - readCost + carry;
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

    /** Ends a step with a real reading. Returns the time that it lost, or a negative number if its CPU time is not known. */
    private long endStep(long now, long elapsed) {
        long before = rawCpu;
        long unreadBefore = unread;
        long readingBefore = lastReading;
        long sinceLastRead = now - lastReadAt;
        long atNow = anchor(now);
        long spent = atNow - before;
        if (atNow < 0 || before < 0) {
            counters.whyNoCpu = counters.whyNoCpu != null ? counters.whyNoCpu : Calibration.THREW;
            return -1;
        }
        counters.whyNoCpu = spent < -JUMP || spent > Math.max(0, elapsed) + JUMP ? JUMPED : null;
        if (counters.whyNoCpu != null) {
            return -1;
        }
        if (coarseClock.showsItself(lastReading - readingBefore, sinceLastRead + (resumedAt - now))) {
            calibration.foundCoarse();
        }
        boolean coarse = calibration.isCoarse();
        if (!coarse && unreadBefore == 0) {
            step(spent, elapsed);
        } else if (elapsed < window) {
            step(elapsed, elapsed);
        } else if (coarse) {
            long outside =
                    Math.min(sinceLastRead - elapsed, window + (long) LONGEST_FOLLOW_UP * calibration.cpuReadNanos());
            cpu = CoarseClock.shareOf(lastReading - readingBefore, elapsed, readCost, outside);
        } else {
            SkippedReading skipped = SkippedReading.of(spent, elapsed, unreadBefore);
            step(skipped.cpu(), elapsed);
            debt = skipped.quota();
        }
        if (waits != null) {
            waits.passOver(unreadBefore - (spent - cpu));
            noteDelay(waits, now, atNow);
        }
        // A ticking clock cannot say whether a step lost time, so there each long step is explained.
        return Math.max(0, coarse && elapsed >= window ? elapsed : elapsed - readCost - cpu);
    }

    private void explain(ThreadWaits counted, long lost) {
        long from = resumedAt;
        long cpuFrom = rawCpu;
        counted.explain(lost, more());
        debt += Subject.DEBT_OF_A_WAIT;
        if (anchorAfterTheCounters() >= 0) {
            noteDelay(counted, from, cpuFrom);
        }
    }

    private void explainWithoutCounters(ThreadWaits counted, long elapsed, long lost) {
        counted.passOver(lost);
        if (counted.mayKnowOf(lost)) {
            Usage reasons = more();
            counted.explainByLooks(elapsed, cpu, lost, reasons);
            if (lost - reasons.get(Quantity.WAIT_GC) - reasons.get(Quantity.WAIT_PROCESSOR) > LONG_WAIT) {
                calibration.sampling.noteLongWait(stoppedAt);
            }
        }
    }

    /** Reading the CPU clock makes the kernel notice that the thread's time is up, so a reading is where it often loses it. */
    private void noteDelay(ThreadWaits counted, long from, long cpuFrom) {
        long time = (resumedAt - from) - (rawCpu - cpuFrom);
        if (time > NOISE && !calibration.isCoarse()) {
            delay += time;
            counted.charged(time);
        }
    }

    private void report(long atLeast) {
        if (ownCpu >= atLeast) {
            calibration.ownCpu.add(ownCpu);
            ownCpu = 0;
        }
    }
}
