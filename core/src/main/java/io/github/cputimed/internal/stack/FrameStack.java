package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CacheLinePadding;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's frames, innermost last, and the ways to find one. It knows nothing of clocks. */
public abstract class FrameStack extends CacheLinePadding {
    /** Slots from {@code depth} on hold reusable frames, or nothing. */
    @Nullable
    Frame[] frames = new Frame[2];

    int depth;

    /** The innermost frame that is not paused. */
    final @Nullable Frame active() {
        int index = activeBelow(depth);
        return index < 0 ? null : frames[index];
    }

    final @Nullable TreePosition activePlace() {
        Frame top = active();
        return top == null ? null : top.place();
    }

    final int activeBelow(int index) {
        int below = index - 1;
        while (below >= 0 && SectionFrame.isPaused(frameAt(below))) {
            below--;
        }
        return below;
    }

    /** The innermost open call to the timer. What lies below a turn is another call's business. */
    final @Nullable CallFrame findOpen(CallTimer timer) {
        for (int i = depth - 1; i >= 0 && !timer.isOverflow() && frames[i] instanceof CallFrame call; i--) {
            if (call.series.timer() == timer && !SectionFrame.isPaused(call) && !call.isDead()) {
                return call;
            }
        }
        return null;
    }

    /** Whether the innermost frame is a section that was left open in a frame that could not be ended. */
    final boolean hasAnOrphanOnTop() {
        for (int i = depth - 1; i > 0 && frames[i] instanceof SectionFrame; i--) {
            if (frameAt(i - 1).isLeftByItsThread()) {
                return true;
            }
        }
        return false;
    }

    public final int depth() {
        return depth;
    }

    @SuppressWarnings("NullAway") // Slots below the depth are filled.
    final Frame frameAt(int index) {
        return frames[index];
    }

    /** The frame that is active once this one is paused or gone. */
    final @Nullable Frame activeWithout(Frame frame) {
        int index = activeBelow(depth);
        index = index >= 0 && frames[index] == frame ? activeBelow(index) : index;
        return index < 0 ? null : frames[index];
    }

    /** For another thread, which may see the frames in the middle of a change. */
    final @Nullable Frame[] peekAtFrames() {
        return Arrays.copyOf(frames, depth);
    }

    FrameStack() {}
}
