package io.github.cputimed.internal.writer;

import org.jspecify.annotations.Nullable;

/** A time during which a thread works for a call that it did not just begin, or for nobody. */
public final class Turn extends Frame {
    /** How a turn relates to its call. */
    public enum Kind {
        /** The turn with which a call begins inside its caller. In the log it is the call's own frame. */
        OPENING,

        /** A task that the call handed to an executor. What it does after the call has ended is still the call's. */
        TASK,
        /** Code that ends by completing the call. What it does after that, it does for whoever was waiting. */
        COMPLETION,
        /** As {@link #TASK}, but begun from a propagated context, and so undone where code runs with another. */
        RESTORED
    }

    public final Thread thread = Thread.currentThread();
    public final Kind kind;

    /** Whether a library ends it in a callback, which it may fail to do. */
    public final boolean endsByCallback;

    /** For a restored scope, the task or signal that opened it, and with which it ends at the latest. */
    public @Nullable Turn within;

    /** Whatever began it, if that must find it again. */
    public @Nullable Object opener;

    /** What must be done once it has ended. */
    public @Nullable Object ties;

    // How things stood when it ended.
    long endedAt;
    long cpuClockAtMost = -1;
    int jobsTakenUp;

    public Turn(Kind kind, boolean endsByCallback) {
        this.kind = kind;
        this.endsByCallback = endsByCallback;
    }

    public boolean isOpening() {
        return kind == Kind.OPENING;
    }

    @Override
    public boolean isDead() {
        return super.isDead() || (within != null && within.left);
    }

    @Override
    boolean isLeftByItsThread() {
        return super.isDead();
    }
}
