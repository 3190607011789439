package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.ledger.Frame.Kind;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A call that the application opens and closes by hand, and so may close twice, out of order, on another thread or
 * never.
 */
public final class Block {

    private static final int MAX_OPEN = 128;

    /** Beyond {@link #MAX_OPEN}, blocks are evidently being leaked. The outermost ones are likeliest to be in use. */
    private static final int KEPT_OUTERMOST = 32;

    private static final String FOREIGN_CLOSE = "A section was closed on another thread than the one that opened it.";

    /** As {@link Frame#left}. A block has its own, since its frame may be serving another call by now. */
    public volatile boolean left;

    private final Frame frame;
    private final Series series;
    private final Node node;
    private final boolean isCall;
    private final long openedAt;
    private final AtomicBoolean closed = new AtomicBoolean();

    /** An open block of the same name, which stands still while this one runs so that no time counts twice. */
    private final @Nullable Block twin;

    private Block(Frame frame, @Nullable Block twin) {
        this.frame = frame;
        this.series = Objects.requireNonNull(frame.series);
        this.node = Objects.requireNonNull(frame.node);
        this.isCall = frame.kind == Kind.CALL;
        this.openedAt = frame.wallStart;
        this.twin = twin;
    }

    /**
     * Opens a block. One whose name is open already may be recursion, which folds, or may follow a block that was never
     * closed, which must not swallow it.
     *
     * @param isRecursion asked only to tell those two apart
     * @return null if there is nothing to close
     */
    public static @Nullable Block open(Series series, BooleanSupplier isRecursion) {
        CallStack stack = series.timer.ledger.stack();
        if (stack.recorder.isBusy()) {
            return null;
        }
        stack.dropDead();
        Frame same = stack.findOpen(series.timer);
        Block twin = null;
        Frame frame;
        if (same == null) {
            frame = stack.call(series, null);
        } else {
            stack.charge();
            boolean folds = same.block == null || same.kind == Kind.RECURSION || isRecursion.getAsBoolean();
            stack.skipOwnCost();
            if (folds && stack.depth() >= KEPT_OUTERMOST) {
                return null;
            }
            if (!folds && same.block != null && same == stack.active()) {
                twin = same.block;
                twin.pause();
            }
            frame = folds ? stack.recurse(same) : stack.call(series, same.node);
        }
        // Until the frame has its block, nobody could close it.
        frame.left = true;
        Block block = new Block(frame, twin);
        frame.block = block;
        frame.left = false;
        evictLeaked(stack);
        return block;
    }

    public void close(Outcome outcome) {
        if (!markClosed()) {
            return;
        }
        if (isOnItsThread()) {
            // Had an earlier close run out of stack, the frame would be another call's by now.
            if (frame.block == this) {
                frame.exit(outcome);
            }
            if (twin != null) {
                twin.resume();
            }
        } else if (isCall) {
            // The owner drops the frame when it next looks at its stack.
            Span wallOnly = new Span(series, node, false, null, openedAt);
            wallOnly.leaveOutCpu(FOREIGN_CLOSE);
            wallOnly.finish(outcome);
        }
    }

    /** Stops this block's clocks until a matching {@link #resume()}. Its caller's run on. */
    public void pause() {
        if (isOpenHere()) {
            frame.stack.charge();
            if (frame.pauses++ == 0) {
                frame.pausedAt = frame.stack.meter.stoppedAt;
            }
        }
    }

    public void resume() {
        if (isOpenHere() && frame.pauses > 0) {
            frame.stack.charge();
            if (--frame.pauses == 0) {
                frame.wallStart += frame.stack.meter.resumedAt - frame.pausedAt;
            }
        }
    }

    public boolean isOpenHere() {
        return !left && !isClosed() && isOnItsThread();
    }

    boolean isClosed() {
        return closed.get();
    }

    boolean markClosed() {
        return !closed.getAndSet(true);
    }

    private boolean isOnItsThread() {
        return frame.stack.thread == Thread.currentThread();
    }

    private static void evictLeaked(CallStack stack) {
        if (stack.depth() <= MAX_OPEN) {
            return;
        }
        int blocks = 0;
        int victim = -1;
        for (int i = 0; i < stack.depth(); i++) {
            if (stack.frameAt(i).block != null && blocks++ == KEPT_OUTERMOST) {
                victim = i;
            }
        }
        if (blocks > MAX_OPEN) {
            Block leaked = Objects.requireNonNull(stack.frameAt(victim).block);
            leaked.markClosed();
            stack.drop(victim);
            stack.ledger
                    .warnings()
                    .once("More than " + MAX_OPEN + " sections are open on one thread, so some were never closed."
                            + " They are dropped uncounted. Open sections with try-with-resources.");
        }
    }
}
