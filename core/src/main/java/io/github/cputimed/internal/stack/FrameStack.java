package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.CallTimer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thread's frames, innermost last, and the ways to find one. It knows nothing of clocks. */
public abstract class FrameStack {
    /** Slots from {@code depth} on hold frames to reuse, or nothing. */
    private @Nullable Frame[] frames = new Frame[4];

    int depth;

    FrameStack() {}

    public final int depth() {
        return depth;
    }

    @SuppressWarnings("NullAway") // Slots below the depth are filled.
    final Frame frameAt(int index) {
        return frames[index];
    }

    /** The frame that is to be pushed next. */
    final Frame spare() {
        if (depth == frames.length) {
            frames = Arrays.copyOf(frames, 2 * depth);
        }
        if (frames[depth] == null) {
            frames[depth] = new Frame();
        }
        return frameAt(depth);
    }

    final void takeOut(int index) {
        Frame frame = frameAt(index);
        if (index < depth - 1) {
            System.arraycopy(frames, index + 1, frames, index, depth - 1 - index);
            frames[depth - 1] = frame;
        }
        depth--;
    }

    /** The innermost frame that is not paused. */
    final @Nullable Frame active() {
        return activeBelow(depth);
    }

    final @Nullable Frame activeBelow(int index) {
        int below = index - 1;
        while (below >= 0 && frameAt(below).pauses > 0) {
            below--;
        }
        return below < 0 ? null : frames[below];
    }

    final @Nullable Call activeCall() {
        Frame top = active();
        return top == null ? null : top.call;
    }

    /** The index of a frame, or of a handle's, or -1 if it is gone. */
    final int indexOf(Object frameOrHandle) {
        int index = depth - 1;
        while (index >= 0 && frames[index] != frameOrHandle && frameAt(index).handle != frameOrHandle) {
            index--;
        }
        return index;
    }

    /** The innermost open call to the timer. What lies below a turn is another call's business. */
    @SuppressWarnings("ReferenceEquality") // Each timer has one id.
    final @Nullable Frame findOpen(CallTimer timer) {
        for (int i = depth - 1; i >= 0 && !timer.isOverflow() && frameAt(i).turn() == null; i--) {
            Frame frame = frameAt(i);
            if (frame.timer() == timer.id() && frame.pauses == 0 && !frame.isDead()) {
                return frame;
            }
        }
        return null;
    }

    /** Whether the innermost frame is over, or is a section that was left open in a frame that could not be ended. */
    final boolean hasADeadTop() {
        for (int i = depth - 1; i > 0 && frameAt(i).handle instanceof OpenSection; i--) {
            if (frameAt(i - 1).isLeftByItsThread()) {
                return true;
            }
        }
        return depth > 0 && frameAt(depth - 1).isDead();
    }

    /** For another thread, which may see the frames in the middle of a change. */
    final List<Frame> peekAtFrames() {
        return Stream.of(Arrays.copyOf(frames, depth)).filter(Objects::nonNull).toList();
    }
}
