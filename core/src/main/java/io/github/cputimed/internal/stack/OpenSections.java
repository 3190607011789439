package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Opens, pauses and closes the sections on a thread's {@link CallStack}. */
public final class OpenSections {
    private static final int MAX_OPEN = 128;

    /** Beyond {@link #MAX_OPEN}, sections are evidently being leaked. The outermost ones are likeliest to be in use. */
    private static final int KEPT_OUTERMOST = 32;

    private OpenSections() {}

    /**
     * Opens a section. One whose name is open already may be recursion, which folds, or may follow a section that was never closed,
     * which must not swallow it.
     *
     * @param isRecursion asked only to tell those two apart
     * @return null if there is nothing to close
     */
    public static @Nullable OpenSection open(
            CallStack stack, Series series, BooleanSupplier isRecursion, Warnings warnings) {
        if (!stack.isReady()) {
            return null;
        }
        evictLeaked(stack, warnings);
        Frame same = stack.findOpen(series.timer());
        if (same == null) {
            return open(stack, stack.choose(new Call().begin(series, stack.activeCall())), null);
        }
        stack.charge();
        OpenSection other =
                same.handle instanceof OpenSection section && section.call.series() != null ? section : null;
        boolean folds = other == null || isRecursion.getAsBoolean();
        stack.skipOwnCost();
        if (other == null || folds) {
            return stack.depth() >= KEPT_OUTERMOST ? null : open(stack, stack.recursionOf(same), null);
        }
        OpenSection twin = same == stack.active() ? other : null;
        if (twin != null) {
            setPaused(stack, twin, true);
        }
        return open(stack, new Call().begin(series, stack.activeCall(), other.call), twin);
    }

    /** On the section's own thread. */
    public static void close(CallStack stack, OpenSection section) {
        stack.exit(section, Outcome.SUCCESS);
        if (section.twin != null) {
            setPaused(stack, section.twin, false);
        }
    }

    /** Stops a section's clocks until a matching call restarts them. Its caller's run on. */
    public static void setPaused(CallStack stack, OpenSection section, boolean paused) {
        int index = section.isOpenHere() ? stack.indexOf(section) : -1;
        Frame frame = index < 0 ? null : stack.frameAt(index);
        if (frame == null || (!paused && frame.pauses == 0)) {
            return;
        }
        stack.charge(paused ? stack.activeBelow(index) : frame, frame.detail != Detail.LIGHT, false);
        if (paused && frame.pauses++ == 0) {
            section.call.endedAfter(section.call.wallUntil(stack.clock.stoppedAt));
        } else if (!paused && --frame.pauses == 0) {
            section.call.resume(stack.clock.resumedAt);
        }
    }

    private static OpenSection open(CallStack stack, Call call, @Nullable OpenSection twin) {
        OpenSection section = new OpenSection(stack.recorder.share(call), twin);
        stack.open(call, section);
        return section;
    }

    private static void evictLeaked(CallStack stack, Warnings warnings) {
        int sections = 0;
        int victim = -1;
        for (int i = 0; stack.depth() >= MAX_OPEN && i < stack.depth(); i++) {
            if (stack.frameAt(i).handle instanceof OpenSection && sections++ == KEPT_OUTERMOST) {
                victim = i;
            }
        }
        if (sections >= MAX_OPEN) {
            stack.drop(victim);
            warnings.once("More than " + MAX_OPEN + " sections are open on one thread, so some were never closed."
                    + " They are dropped uncounted. Open sections with try-with-resources.");
        }
    }
}
