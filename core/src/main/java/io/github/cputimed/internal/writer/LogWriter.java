package io.github.cputimed.internal.writer;

import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.SamplePolicy;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.WindowedClock;
import org.jspecify.annotations.Nullable;

/**
 * Writes down what begins and ends on one thread, and decides how closely it is read. Only that thread may use it.
 *
 * <p>The replay's stack must stay the same as this one, so only field writes follow an entry: they cannot run out of stack.
 */
public abstract class LogWriter extends StepWriter {
    /** A long job is sampled in runs of so many calls, as if each run were a request. */
    private static final int CALLS_IN_A_RUN = 256;

    /** An opening turn that is taken up within this time has the time in between too. */
    private static final long AT_ONCE = 100_000;

    /** Whether a call has ended whose result is wanted at once. */
    protected boolean isUrgent;

    /** A call that takes longer than this is urgent. */
    protected final long slow;

    private final SamplePolicy sampling;
    private boolean isInTheSample;
    private int leftInTheRun;

    /** Whether it is in the sample by chance alone, so that nobody is waiting for its figures. */
    private boolean isDrawn;

    /** How often it has begun a request, or a turn with nothing else open. */
    private int jobsTakenUp;

    protected LogWriter(Calibration calibration, long slow) {
        super(calibration);
        this.slow = slow;
        this.sampling = calibration.sampling;
    }

    /** Asked before a turn ends, or a frame whose call others may know. Returns false if the call is not this thread's to end. */
    protected abstract boolean claim(Frame frame, boolean isDetached);

    public final boolean isInTheSample() {
        return isInTheSample;
    }

    /**
     * Opens a plain call, which has a name if the subject is only its kind.
     *
     * @return null for recursion, whose time the open call takes in
     */
    public final @Nullable Frame enter(Subject subject, @Nullable Object name) {
        if (name == null && isRecursion(subject)) {
            return null;
        }
        Frame frame = spare();
        frame.name = name;
        begin(frame, subject, name != null ? name : subject, false);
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

    /** Begins a turn whose call and {@code isInFull} are set. */
    public final void begin(Turn turn, boolean isInItsSample) {
        turn.isReadAtItsEnds = true;
        if (depth == 0) {
            startTheClock(true);
            beginRun(isInItsSample);
            jobsTakenUp++;
            pushFirst(turn, Log.TURN, turn.call, true);
        } else {
            push(turn, active(), Log.TURN, turn.call, true);
        }
    }

    /** Begins a call right inside the running frame, with an opening turn that is set aside until it is {@linkplain #takeUp taken up}. */
    public final void open(Turn turn, Frame running, boolean needsReadings) {
        turn.isReadAtItsEnds = needsReadings || turn.isInFull || running.isInFull;
        turn.left = true;
        push(turn, running, Log.BEGIN, turn.call, true);
        log().setAside(stepBegan);
    }

    /** The innermost frame, if that is an opening turn which is set aside. */
    public final @Nullable Turn aside() {
        return depth > 0 && frames[depth - 1] instanceof Turn turn && turn.left && turn.isOpening() ? turn : null;
    }

    /** Lets the opening turn of this call run, which takes no entry. Null if it is too late for that. */
    public final @Nullable Turn takeUp(Object call) {
        Turn turn = aside();
        if (turn == null || turn.call != call || clocks.wallNanos() - stepBegan > AT_ONCE) {
            return null;
        }
        log().takeUp();
        turn.left = false;
        return turn;
    }

    /** Writes the end of a turn that is set aside. With an outcome that is its call's end too. */
    public final void endAside(@Nullable Object outcome) {
        if (aside() != null) {
            stepEnded = stepBegan;
            remove(depth - 1, Log.END, outcome);
        }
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
    public final void upgrade(Frame request) {
        int index = request.isInFull ? -1 : indexOf(request);
        if (index >= 0) {
            endAside(null);
            read(active(), WindowedClock.Next.WITHOUT_DOUBT);
            log().add(Log.UPGRADE, index, null, stepBegan);
            request.isInFull = true;
            beginRun(true);
        }
    }

    /**
     * Ends a frame with the sections that were left open inside it, and returns false if it was gone. An opening turn is only set
     * aside, as its call mostly ends next, and one entry then says both.
     */
    public final boolean end(Frame frame, int kind, @Nullable Object outcome, Object ofSections) {
        int index = indexOf(frame);
        if (index < 0) {
            return false;
        }
        if (index < depth - 1) {
            endAside(null);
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
        if (frame instanceof Turn turn) {
            turn.endedAt = stepBegan;
            turn.cpuClockAtMost = clock.cpuClockAtMost(stepBegan);
            turn.jobsTakenUp = jobsTakenUp;
        }
        if (frame == aside()) {
            log().setAside(stepBegan);
        } else {
            remove(index, kind, outcome);
        }
        return true;
    }

    /** Drops the innermost frames whose end was missed, or put off. */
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
            endAside(null);
            endStep(frame.isInFull, paused ? activeBelow(index) : frame);
            log().add(paused ? Log.PAUSE : Log.RESUME, index, null, paused ? stepEnded : stepBegan);
        }
        frame.pauses += paused ? 1 : -1;
    }

    /** Has a frame go on in another of its parts, or with null in its own code. A part is read as the frame that it runs in is. */
    public final void switchPart(Frame whole, @Nullable Object part) {
        int index = indexOf(whole);
        if (index >= 0) {
            endStep(false, active());
            log().add(Log.PART, index, part, stepEnded);
            whole.partBegan = stepBegan;
            whole.part = part;
        }
    }

    /** Ends a step after which the same frame goes on, and returns the wall time at which it ended. */
    public final long endStep(boolean withAReading) {
        endAside(null);
        if (depth == 0) {
            return clocks.wallNanos();
        }
        endStep(withAReading, active());
        return stepEnded;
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

    /** Asked of a call that was read in full. */
    protected final boolean isWantedAtOnce(@Nullable Subject subject, boolean isCaptured) {
        return !isDrawn || isCaptured || (subject != null && !subject.maySample());
    }

    private void beginRun(boolean inTheSample) {
        isInTheSample = inTheSample;
        isDrawn = false;
        leftInTheRun = CALLS_IN_A_RUN;
    }

    private void pushFirst(Frame frame, int kind, @Nullable Object what, boolean leaveNoDoubt) {
        frame.isReadAtItsEnds = true;
        clock.begin(log(), afterItsStart(frame, leaveNoDoubt));
        stepBegan = clock.resumedAt();
        put(frame, kind, what);
    }

    private void push(Frame frame, @Nullable Frame top, int kind, @Nullable Object what, boolean leaveNoDoubt) {
        makeRoom();
        if (frame.isReadAtItsEnds || !endsLightly()) {
            read(top, afterItsStart(frame, leaveNoDoubt));
        }
        put(frame, kind, what);
    }

    private static WindowedClock.Next afterItsStart(Frame frame, boolean leaveNoDoubt) {
        return !frame.isInFull
                ? WindowedClock.Next.LIGHTLY
                : leaveNoDoubt ? WindowedClock.Next.WITHOUT_DOUBT : WindowedClock.Next.IN_FULL;
    }

    private void put(Frame frame, int kind, @Nullable Object what) {
        int flags = (frame.isInFull ? Log.IN_FULL : 0) | (frame.isReadAtItsEnds ? Log.READ_AT_ITS_ENDS : 0);
        log().add(kind | flags, depth, what, stepBegan);
        frame.began = stepBegan;
        if (frames[depth] != frame) {
            frames[depth] = frame;
        }
        depth++;
    }

    /** Takes a frame off the stack, and keeps a plain one to reuse. */
    private void remove(int index, int kind, @Nullable Object outcome) {
        Frame frame = frameAt(index);
        boolean isPlain = frame.getClass() == Frame.class;
        boolean goesOn = kind == Log.DETACH || (outcome == null && frame instanceof Turn turn && turn.isOpening());
        goesOn |= frame.call != null && !claim(frame, goesOn);
        boolean isWanted = frame.isInFull && isWantedAtOnce(frame.subject, frame.isCaptured);
        log().add(goesOn ? Log.DETACH : Log.END, index, outcome, stepEnded);
        depth--;
        for (int i = index; i < depth; i++) {
            frames[i] = frames[i + 1];
        }
        if (!isPlain || index < depth) {
            frames[depth] = isPlain ? frame : null;
        }
        if (isPlain) {
            frame.call = null;
            frame.name = null;
        }
        frame.left = true;
        isUrgent |= isWanted || stepEnded - frame.began > slow;
    }
}
