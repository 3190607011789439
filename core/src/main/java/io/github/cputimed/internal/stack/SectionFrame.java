package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.CallIdentity;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A call that the application opens and closes by hand, and so may close twice, out of order, on another thread or never. */
public final class SectionFrame extends CallFrame {
    private static final int MAX_OPEN = 128;
    /** Beyond {@link #MAX_OPEN}, sections are evidently being leaked. The outermost ones are likeliest to be in use. */
    private static final int KEPT_OUTERMOST = 32;

    /** Set by whoever tried. {@link #left} cannot tell that, as another thread sets it too, while this one runs on inside. */
    public boolean failedToClose;

    private final AtomicBoolean closed = new AtomicBoolean();
    /** An open section of the same name, which stands still while this one runs so that no time counts twice. */
    private @Nullable SectionFrame twin;

    private int pauses;
    private long pausedAt;
    private long pausedFor;

    private SectionFrame(CallStack stack, Series series, TreePosition place) {
        super(stack, series, place, new Usage(), new Usage());
    }

    /**
     * Opens a section. One whose name is open already may be recursion, which folds, or may follow a section that was never
     * closed, which must not swallow it.
     *
     * @param isRecursion asked only to tell those two apart
     * @return null if there is nothing to close
     */
    public static @Nullable SectionFrame open(
            CallStack stack, Series series, BooleanSupplier isRecursion, Warnings warnings) {
        if (stack.recorder.isBusy()) {
            return null;
        }
        stack.dropDead();
        evictLeaked(stack, warnings);
        CallFrame same = stack.findOpen(series.timer());
        TreePosition above = stack.activePlace();
        if (same == null) {
            SectionFrame section = new SectionFrame(stack, series, series.placeBelow(above));
            stack.pushCall(section, false, section.place == above);
            return section;
        }
        stack.charge();
        boolean folds = !(same instanceof SectionFrame) || same.isRecursion || isRecursion.getAsBoolean();
        stack.skipOwnCost();
        if (folds && stack.depth() >= KEPT_OUTERMOST) {
            return null;
        }
        SectionFrame section = new SectionFrame(stack, folds ? same.series : series, same.place);
        if (!folds && same == stack.active() && same instanceof SectionFrame twin) {
            section.twin = twin;
            twin.pause();
        }
        stack.pushCall(section, folds, !folds && section.place == stack.activePlace());
        return section;
    }

    /** Returns the call if it is to be ended by a thread that is not its own, whose stack drops the frame in its time. */
    public @Nullable SharedCall close() {
        if (!markClosed()) {
            return null;
        }
        if (!isOnItsThread()) {
            return isRecursion
                    ? null
                    : stack.recorder.share(CallIdentity.of(series, place, false), wallStart, new Callees(), null);
        }
        exit(Outcome.SUCCESS);
        if (twin != null) {
            twin.resume();
        }
        return null;
    }

    /** Stops this section's clocks until a matching {@link #resume()}. Its caller's run on. */
    public void pause() {
        if (isOpenHere()) {
            stack.chargeBefore(stack.activeWithout(this));
            if (pauses++ == 0) {
                pausedAt = stack.clock.stoppedAt;
            }
        }
    }

    public void resume() {
        if (isOpenHere() && pauses > 0) {
            stack.chargeBefore(this);
            if (--pauses == 0) {
                pausedFor += stack.clock.resumedAt - pausedAt;
            }
        }
    }

    public boolean isOpenHere() {
        return !isDead() && isOnItsThread();
    }

    static boolean isPaused(Frame frame) {
        return frame instanceof SectionFrame section && section.pauses > 0;
    }

    boolean markClosed() {
        return !closed.getAndSet(true);
    }

    @Override
    boolean isDead() {
        return left || closed.get();
    }

    @Override
    boolean isLeftByItsThread() {
        return failedToClose;
    }

    @Override
    long wallUntil(long now) {
        return (pauses > 0 ? pausedAt : now) - wallStart - pausedFor;
    }

    private static void evictLeaked(CallStack stack, Warnings warnings) {
        if (stack.depth() < MAX_OPEN) {
            return;
        }
        int sections = 0;
        int victim = -1;
        for (int i = 0; i < stack.depth(); i++) {
            if (stack.frameAt(i) instanceof SectionFrame && sections++ == KEPT_OUTERMOST) {
                victim = i;
            }
        }
        if (sections >= MAX_OPEN) {
            ((SectionFrame) stack.frameAt(victim)).markClosed();
            stack.drop(victim);
            warnings.once("More than " + MAX_OPEN + " sections are open on one thread, so some were never closed."
                    + " They are dropped uncounted. Open sections with try-with-resources.");
        }
    }
}
