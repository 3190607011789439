package io.github.cputimed.internal.writer;

import io.github.cputimed.internal.log.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's frames, innermost last, and the ways to find one. */
public abstract class FrameStack {
    /** Deeper recursion through other timers gets no frame: its self time goes to its caller. */
    private static final int MAX_RECURSION_FRAMES = 256;

    /** Slots from {@code depth} on hold plain frames to reuse, or nothing. */
    @Nullable
    Frame[] frames = new Frame[8];

    int depth;

    FrameStack() {}

    public final int depth() {
        return depth;
    }

    @SuppressWarnings("NullAway") // Slots below the depth are filled.
    public final Frame frameAt(int index) {
        return frames[index];
    }

    /** The innermost frame that is not paused. */
    public final @Nullable Frame active() {
        return activeBelow(depth);
    }

    public final @Nullable Frame activeBelow(int index) {
        int below = index - 1;
        while (below >= 0 && frameAt(below).pauses > 0) {
            below--;
        }
        return below < 0 ? null : frames[below];
    }

    /** The frame's index, or -1 if it is gone. */
    public final int indexOf(Frame frame) {
        int index = depth - 1;
        while (index >= 0 && frames[index] != frame) {
            index--;
        }
        return index;
    }

    /** The innermost open call to the subject. What lies below a turn is another call's business. */
    public final @Nullable Frame findOpen(Subject subject) {
        for (int i = depth - 1; i >= 0 && subject.foldsRecursion() && !(frames[i] instanceof Turn); i--) {
            Frame frame = frameAt(i);
            if (frame.subject == subject && frame.pauses == 0 && !frame.isDead()) {
                return frame;
            }
        }
        return null;
    }

    /** Whether a call to the subject would be a part of one that is open. */
    final boolean isRecursion(Subject subject) {
        Frame top = depth == 0 ? null : frames[depth - 1];
        return (top != null && top.subject == subject && top.pauses == 0 && subject.foldsRecursion())
                || (depth >= MAX_RECURSION_FRAMES && findOpen(subject) != null);
    }

    /** For another thread, which may see the frames in the middle of a change. */
    public final List<Frame> peekAtFrames() {
        return Stream.of(Arrays.copyOf(frames, depth)).filter(Objects::nonNull).toList();
    }

    /** The plain frame that is to be pushed next. */
    final Frame spare() {
        makeRoom();
        Frame frame = frames[depth];
        if (frame == null) {
            frame = new Frame();
            frames[depth] = frame;
        }
        frame.left = false;
        frame.hasTicket = false;
        return frame;
    }

    final void makeRoom() {
        if (depth == frames.length) {
            frames = Arrays.copyOf(frames, 2 * depth);
        }
    }

    /** For an empty stack. */
    final void shrink() {
        if (frames.length > MAX_RECURSION_FRAMES) {
            frames = new Frame[8];
        }
    }

    /** Whether the innermost frame is over, or is a section that was left open in a frame that could not be ended. */
    final boolean hasADeadTop() {
        for (int i = depth - 1; i > 0 && frames[i] instanceof OpenSection; i--) {
            if (frameAt(i - 1).isLeftByItsThread()) {
                return true;
            }
        }
        return depth > 0 && frameAt(depth - 1).isDead();
    }
}
