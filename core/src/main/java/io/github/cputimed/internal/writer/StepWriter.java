package io.github.cputimed.internal.writer;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.WindowedClock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one thread's log and clock, and ends its steps. A step is the time from one entry to the next. It ends with a reading if it or
 * the next step belongs to a frame that is read in full, if it is long, or if the thread changes from one request to another.
 */
public abstract class StepWriter extends FrameStack {
    private static final long LONG_STEP = 1_000_000;

    public final Thread thread = Thread.currentThread();

    final Clocks clocks;
    final WindowedClock clock;

    /** Null between one that was handed over and the next. A log's length publishes it, which spares each request two fences. */
    private @Nullable Log log;

    long stepBegan;
    long stepEnded;
    private int usualLength;
    private long covered;

    StepWriter(Calibration calibration) {
        this.clocks = calibration.clocks();
        this.clock = new WindowedClock(calibration);
    }

    public final Log log() {
        Log known = log;
        if (known == null) {
            known = new Log(clock.cpuClock(), usualLength);
            log = known;
        }
        return known;
    }

    /** Any thread may ask. */
    public final @Nullable Log logIfAny() {
        return log;
    }

    /** When its last entry was written. Any thread may ask. */
    public final long stepBegan() {
        return stepBegan;
    }

    /** The CPU time of its outermost frames that have ended. Any thread may ask. */
    public final long covered() {
        return covered;
    }

    /** For another thread to call now and then. */
    public final void look(long now, long sinceLastLook) {
        clock.look(thread, sinceLastLook, now - stepBegan);
    }

    /** Keeps what the thread does from here to {@link #endOwnWork} out of its open calls. A step that has just ended may spare a reading. */
    public final void beginOwnWork(boolean followsAStep) {
        if (!followsAStep || stepBegan != clock.resumedAt()) {
            endStep(true, active());
        }
        log().add(Log.OWN_WORK, 0, null, stepBegan);
    }

    public final void endOwnWork() {
        Frame top = active();
        clock.skip(log(), top == null || top.isInFull);
        stepBegan = clock.resumedAt();
    }

    /** Lets go of a log that was handed over, or has grown large. The next is as long as the recent ones. */
    protected final void letGo(int length) {
        usualLength = Math.max(length, usualLength - 1);
        log = null;
    }

    /** For a thread with no open call. */
    protected final void rest() {
        shrink();
        covered = clock.used();
        clock.rest();
    }

    /** The log comes first, or making it would count as the call's allocation. */
    final void startTheClock(boolean leaveNoDoubt) {
        var unused = log();
        clock.start(leaveNoDoubt);
        stepBegan = clock.resumedAt();
    }

    /** Ends the running frame's step, after which the given frame runs. */
    final void endStep(boolean withAReading, @Nullable Frame next) {
        Frame top = active();
        boolean isNextInFull = next != null && next.isInFull;
        if (withAReading || isNextInFull || (top != null && top.isInFull) || !endsLightly()) {
            read(top, isNextInFull ? WindowedClock.Next.IN_FULL : WindowedClock.Next.LIGHTLY);
        }
    }

    /** Ends the step by the wall clock alone, unless it was long. */
    final boolean endsLightly() {
        long now = clocks.wallNanos();
        if (now - stepBegan >= LONG_STEP) {
            return false;
        }
        stepBegan = stepEnded = now;
        return true;
    }

    final void read(@Nullable Frame top, WindowedClock.Next next) {
        clock.read(log(), top == null || top.isInFull, next);
        stepEnded = clock.stoppedAt();
        stepBegan = clock.resumedAt();
        for (int i = 0; clock.debt() > 0 && i < depth; i++) {
            Subject subject = frameAt(i).subject;
            if (subject != null) {
                subject.owe(clock.debt());
            }
        }
    }
}
