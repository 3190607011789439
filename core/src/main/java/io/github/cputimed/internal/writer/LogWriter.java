package io.github.cputimed.internal.writer;

import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.SamplePolicy;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.WindowedClock;
import org.jspecify.annotations.Nullable;

/**
 * Writes down what begins and ends on one thread, and decides where the clocks are read. Only that thread may use it.
 *
 * <p>A step is the time from one entry to the next. It ends with a reading if it or the next step belongs to a frame that is read in
 * full, if it is long, or if the thread changes from one request to another. The replay's stack must stay the same as this one, so
 * only field writes follow an entry: they cannot run out of stack.
 */
public abstract class LogWriter extends LightWriter {
    /** A long job is sampled in runs of so many calls, as if each run were a request. */
    private static final int CALLS_IN_A_RUN = 256;

    public final Thread thread = Thread.currentThread();

    private final WindowedClock clock;
    private final SamplePolicy sampling;

    private int usualLength;

    /** Whether it is in the sample by chance alone, so that nobody is waiting for its figures. */
    private boolean isDrawn;

    private long covered;

    /** How often it has begun a request, or a turn with nothing else open. */
    private int jobsTakenUp;

    /** A call that takes longer than {@code slow} is urgent. */
    protected LogWriter(Calibration calibration, long slow) {
        super(calibration.clocks(), slow);
        this.clock = new WindowedClock(calibration);
        this.sampling = calibration.sampling;
    }

    /** Asked before a turn ends, or a frame whose call others may know. Returns false if the call is not this thread's to end. */
    protected abstract boolean claim(Frame frame, boolean isDetached);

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

    public final boolean isInTheSample() {
        return isInTheSample;
    }

    /** For another thread to call now and then. */
    public final void look(long now, long sinceLastLook) {
        clock.look(thread, sinceLastLook, now - stepBegan);
    }

    /** Opens a plain call. Null means recursion, whose time the open call takes in. */
    public final @Nullable Frame enter(Subject subject) {
        Frame top = depth == 0 ? null : frames[depth - 1];
        if ((top != null && top.subject == subject && top.pauses == 0 && subject.foldsRecursion())
                || (depth >= MAX_RECURSION_FRAMES && findOpen(subject) != null)) {
            return null;
        }
        Frame frame = spare();
        begin(frame, subject, subject, false);
        return frame;
    }

    /** Opens a plain call that the replay is to name. */
    public final Frame enter(Subject kind, Object name) {
        Frame frame = spare();
        frame.name = name;
        begin(frame, kind, name, false);
        return frame;
    }

    /** Opens a call, of which the log gets {@code what}. One that starts a tree of its own is no part of the frames below. */
    public final void begin(Frame frame, Subject subject, Object what, boolean startsATree) {
        boolean isInDebt = startsATree || subject.isInDebt();
        jobsTakenUp += startsATree ? 1 : 0;
        if (frame.subject != subject) {
            frame.subject = subject;
        }
        if (depth == 0) {
            startTheClock(isInDebt);
            frame.isCaptured = false;
            frame.isInFull = choose(subject, stepBegan, true);
            pushFirst(frame, Log.BEGIN, what, isInDebt);
            return;
        }
        Frame top = active();
        frame.isCaptured = top != null && top.isCaptured;
        frame.isInFull = choose(subject, stepBegan, startsATree) || frame.isCaptured;
        frame.isReadAtItsEnds = frame.isInFull
                || startsATree
                || top == null
                || top.isInFull
                || (top.call == null && top instanceof Turn);
        push(frame, top, Log.BEGIN, what, isInDebt || (top != null && frame.isInFull && subject.maySample()));
    }

    /** Begins a turn whose call and {@code isInFull} are set. Only a nested one can do without readings. */
    public final void begin(Turn turn, boolean isInItsSample, boolean needsReadings) {
        boolean isNested = turn.kind == Turn.Kind.NESTED;
        int kind = isNested ? Log.TURN | Log.NESTED : Log.TURN;
        if (depth == 0) {
            startTheClock(true);
            beginRun(isInItsSample);
            jobsTakenUp++;
            pushFirst(turn, kind, turn.call, true);
        } else {
            Frame top = active();
            turn.isReadAtItsEnds = turn.isInFull || needsReadings || !isNested || top == null || top.isInFull;
            push(turn, top, kind, turn.call, true);
        }
        turn.isLight &= isNested;
    }

    /** Whether a call that begins now is to be read in full. A quiet request or job takes its callees with it. */
    public final boolean choose(Subject subject, long now, boolean isOutermost) {
        boolean isBusy = subject.isBusy(now);
        if (isOutermost || --leftInTheRun < 0) {
            beginRun(sampling.draw(now) || (isOutermost && !isBusy && subject.maySample()));
            isDrawn = isInTheSample && isBusy;
        }
        return isInTheSample || !isBusy;
    }

    /** Reads the rest of a request in full. */
    @SuppressWarnings("NullAway") // Slots below the depth are filled.
    public final void upgrade(Frame request) {
        int index = request.isInFull ? -1 : indexOf(request);
        if (index >= 0) {
            read(active(), WindowedClock.Next.WITHOUT_DOUBT);
            log().add(Log.UPGRADE, index, null, stepBegan);
            request.isInFull = true;
            for (int i = index; i < depth; i++) {
                frames[i].isLight = false;
            }
            beginRun(true);
        }
    }

    /** Ends a frame, unless it is gone, with the sections that were left open inside it. Returns whether it was there. */
    public final boolean end(Frame frame, int kind, @Nullable Object outcome, Object ofSections) {
        int index = indexOf(frame);
        if (index < 0) {
            return false;
        }
        endStep(frame.isReadAtItsEnds || index < depth - 1, activeBelow(index));
        // Calls are their opener's to end. One that is still running inside a closing section stays open.
        int last = index;
        while (last + 1 < depth
                && (frames[last + 1] instanceof OpenSection || frameAt(last + 1).isDead())) {
            last++;
        }
        for (int i = last; i > index; i--) {
            remove(i, Log.END, frames[i] instanceof OpenSection ? ofSections : null);
        }
        remove(index, kind, outcome);
        return true;
    }

    /** Drops the innermost frames whose end was missed. */
    public final void dropDead() {
        while (hasADeadTop()) {
            drop(depth - 1);
        }
    }

    /** Removes a frame that is not counted as a call. The time since the last entry is not its own. */
    public final void drop(int index) {
        boolean wasInFull = frameAt(index).isInFull;
        stepEnded = stepBegan;
        remove(index, Log.END, null);
        if (depth == 0) {
            clock.read(log(), wasInFull, WindowedClock.Next.LIGHTLY);
        }
    }

    /** Stops a frame's clocks until a matching call restarts them. Its caller's run on. */
    public final void setPaused(Frame frame, boolean paused) {
        int index = indexOf(frame);
        if (index < 0 || (!paused && frame.pauses == 0)) {
            return;
        }
        if (frame.pauses == (paused ? 0 : 1)) {
            endStep(frame.isInFull, paused ? activeBelow(index) : frame);
            log().add(paused ? Log.PAUSE : Log.RESUME, index, null, paused ? stepEnded : stepBegan);
        }
        frame.pauses += paused ? 1 : -1;
    }

    /** Ends a step after which the same frame goes on, and returns the wall time at which it ended. */
    public final long endStep(boolean withAReading) {
        if (depth == 0) {
            return clocks.wallNanos();
        }
        endStep(withAReading, active());
        return stepEnded;
    }

    /** Keeps what the thread does from here to {@link #endOwnWork} out of its open calls. A reading must come right before. */
    public final void beginOwnWork() {
        log().add(Log.OWN_WORK, 0, null, stepBegan);
    }

    public final void endOwnWork() {
        Frame top = active();
        clock.skip(log(), top == null || top.isInFull);
        stepBegan = clock.resumedAt();
    }

    /**
     * The least CPU time that this thread has used since a turn of its own ended. It is 0 if the thread has taken up other work since,
     * or if too little time has passed for the amount to be noticeable.
     */
    public final long cpuSince(Turn turn, long noticeable) {
        boolean mayHaveUsedIt = turn.thread == thread
                && turn.jobsTakenUp == jobsTakenUp
                && turn.cpuClockAtMost >= 0
                && clocks.wallNanos() - turn.endedAt > noticeable;
        long used = mayHaveUsedIt ? clock.cpuClock().cpuNanos() - turn.cpuClockAtMost : 0;
        return used > noticeable ? used : 0;
    }

    /** Whether nothing has been timed since the last reading. */
    public final boolean hasJustRead() {
        return stepBegan == clock.resumedAt();
    }

    /** Asked of a call that was read in full. */
    protected final boolean isWantedAtOnce(@Nullable Subject subject, boolean isCaptured) {
        return !isDrawn || isCaptured || (subject != null && !subject.maySample());
    }

    /** For a thread with no open call. It may let go of its log, and then begins one that is as long as its recent ones. */
    protected final void rest(boolean keepsItsLog, int length) {
        if (!keepsItsLog) {
            usualLength = isInTheSample ? usualLength : Math.max(length, usualLength - 1);
            log = null;
        }
        if (frames.length > MAX_RECURSION_FRAMES) {
            frames = new Frame[8];
        }
        covered = clock.used();
        clock.rest();
    }

    /** The log comes first, or making it would count as the call's allocation. */
    private void startTheClock(boolean leaveNoDoubt) {
        var unused = log();
        clock.start(leaveNoDoubt);
        stepBegan = clock.resumedAt();
    }

    private void beginRun(boolean inTheSample) {
        isInTheSample = inTheSample;
        isDrawn = false;
        leftInTheRun = CALLS_IN_A_RUN;
    }

    private void pushFirst(Frame frame, int kind, @Nullable Object what, boolean leaveNoDoubt) {
        frame.isReadAtItsEnds = true;
        frame.isLight = !frame.isInFull;
        clock.begin(log(), afterItsStart(frame, leaveNoDoubt));
        stepBegan = clock.resumedAt();
        put(frame, kind | flagsOf(frame), what);
    }

    private void push(Frame frame, @Nullable Frame top, int kind, @Nullable Object what, boolean leaveNoDoubt) {
        makeRoom();
        frame.isLight = !frame.isInFull && frameAt(depth - 1).isLight;
        if (frame.isReadAtItsEnds || !endsLightly()) {
            read(top, afterItsStart(frame, leaveNoDoubt));
        }
        put(frame, kind | flagsOf(frame), what);
    }

    private static int flagsOf(Frame frame) {
        return (frame.isInFull ? Log.IN_FULL : 0) | (frame.isReadAtItsEnds ? Log.READ_AT_ITS_ENDS : 0);
    }

    private static WindowedClock.Next afterItsStart(Frame frame, boolean leaveNoDoubt) {
        return !frame.isInFull
                ? WindowedClock.Next.LIGHTLY
                : leaveNoDoubt ? WindowedClock.Next.WITHOUT_DOUBT : WindowedClock.Next.IN_FULL;
    }

    private void endStep(boolean withAReading, @Nullable Frame next) {
        Frame top = active();
        boolean isNextInFull = next != null && next.isInFull;
        if (withAReading || isNextInFull || (top != null && top.isInFull) || !endsLightly()) {
            read(top, isNextInFull ? WindowedClock.Next.IN_FULL : WindowedClock.Next.LIGHTLY);
        }
    }

    private void read(@Nullable Frame top, WindowedClock.Next next) {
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

    private void remove(int index, int kind, @Nullable Object outcome) {
        Frame frame = frameAt(index);
        boolean isOurs = (frame.call == null && !(frame instanceof Turn)) || claim(frame, kind == Log.DETACH);
        if (frame instanceof Turn turn) {
            turn.endedAt = stepBegan;
            turn.cpuClockAtMost = clock.cpuClockAtMost(stepBegan);
            turn.jobsTakenUp = jobsTakenUp;
        }
        boolean isWanted = frame.isInFull && isWantedAtOnce(frame.subject, frame.isCaptured);
        take(frame, index, isOurs ? kind : Log.DETACH, outcome);
        isUrgent |= isWanted;
    }
}
