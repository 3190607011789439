package io.github.cputimed.internal.writer;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import org.jspecify.annotations.Nullable;

/**
 * Writes the entries that need the wall clock alone, as nearly all of a busy request's do. Each method declines where there is more to
 * do, and {@link LogWriter} does that. This code is kept apart and short, since a request finds it in no cache.
 */
public abstract class LightWriter extends FrameStack {
    /** The length, of about a thousand entries, at which the thread replays its log although a call is still open. */
    protected static final int FULL = 2_048;

    /** Deeper recursion through other timers gets no frame: its self time goes to its caller. */
    static final int MAX_RECURSION_FRAMES = 256;

    private static final long LONG_STEP = 1_000_000;

    /** Whether a call has ended whose result is wanted at once. */
    protected boolean isUrgent;

    /** Set while it runs the application's meters. Should those call timed code, that is not timed. */
    protected boolean isRecording;

    /** A call that takes longer than this is urgent. */
    protected final long slow;

    final Clocks clocks;

    /** Null between one that was handed over and the next. A log's length publishes it, which spares each request two fences. */
    @Nullable
    Log log;

    long stepBegan;
    long stepEnded;
    boolean isInTheSample;
    int leftInTheRun;

    LightWriter(Clocks clocks, long slow) {
        this.clocks = clocks;
        this.slow = slow;
    }

    /** Opens a plain call. It has a name if the subject is only its kind. Null if it declines. */
    public final @Nullable Frame enterLightly(Subject subject, @Nullable Object name) {
        Frame frame = hasALightTop() ? spare() : null;
        if (frame == null || !beginLightly(frame, subject, name != null ? name : subject)) {
            return null;
        }
        if (name != null) {
            frame.name = name;
        }
        return frame;
    }

    /** Opens a section that has no call yet. */
    public final boolean openLightly(OpenSection section, Subject subject) {
        return hasALightTop() && depth < frames.length && beginLightly(section, subject, subject);
    }

    /** Ends the innermost frame, if nothing else knows its call. */
    public final boolean endLightly(Frame frame, Object outcome) {
        if (frame.isLight
                && depth > 0
                && frames[depth - 1] == frame
                && !isRecording
                && !frame.isReadAtItsEnds
                && frame.call == null
                && endsLightly()) {
            take(frame, depth - 1, Log.END, outcome);
            return true;
        }
        return false;
    }

    /** Stops or restarts a frame's clocks. */
    public final boolean setPausedLightly(Frame frame, boolean paused) {
        int index = indexOf(frame);
        if (index >= 0
                && frameAt(depth - 1).isLight
                && !isRecording
                && frame.pauses == (paused ? 0 : 1)
                && endsLightly()) {
            openLog().add(paused ? Log.PAUSE : Log.RESUME, index, null, stepBegan);
            frame.pauses = paused ? 1 : 0;
            return true;
        }
        return false;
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

    /** Pushes a frame for which there is room. */
    final void put(Frame frame, int kind, @Nullable Object what) {
        openLog().add(kind, depth, what, stepBegan);
        frame.began = stepBegan;
        if (frames[depth] != frame) {
            frames[depth] = frame;
        }
        depth++;
    }

    /** Takes a frame off the stack, and keeps a plain one to reuse. */
    final void take(Frame frame, int index, int kind, @Nullable Object outcome) {
        boolean isPlain = frame.getClass() == Frame.class;
        openLog().add(kind, index, outcome, stepEnded);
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
        isUrgent |= stepEnded - frame.began > slow;
    }

    private boolean beginLightly(Frame frame, Subject subject, Object what) {
        if (frameAt(depth - 1).subject == subject || !subject.isBusy(stepBegan) || !endsLightly()) {
            return false;
        }
        if (frame.subject != subject) {
            frame.subject = subject;
        }
        frame.isCaptured = frame.isInFull = frame.isReadAtItsEnds = false;
        frame.isLight = true;
        put(frame, Log.BEGIN, what);
        leftInTheRun--;
        return true;
    }

    private boolean hasALightTop() {
        if (depth == 0 || depth >= MAX_RECURSION_FRAMES || isInTheSample || isRecording || leftInTheRun <= 0) {
            return false;
        }
        Frame top = frameAt(depth - 1);
        return top.isLight && !top.isDead() && openLog().length() <= FULL;
    }

    @SuppressWarnings("NullAway") // It has a log while a frame is open or opening.
    private Log openLog() {
        return log;
    }
}
