package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.ThreadContribution;
import org.jspecify.annotations.Nullable;

/** A time during which a thread works for a shared call, or for nobody. The frames below it stand still meanwhile. */
public final class Turn extends Handle {
    /** How a turn relates to its call. */
    public enum Kind {
        /** Code on the call's own thread, before whose end no other thread ends the call, or needs to read it. */
        OWN,

        /** As {@link #OWN}, right inside the call's caller, whose frame takes in its usage as it would a callee's. */
        NESTED,

        /** A task that the call handed to an executor. What it does after the call has ended is still the call's. */
        TASK,

        /** Code that ends by completing the call. What it does after that, it does for whoever was waiting. */
        COMPLETION,

        /** As {@link #TASK}, but begun from a propagated context, and so undone where code runs with another. */
        RESTORED
    }

    final Kind kind;

    /** Whether a library ends it in a callback, which it may fail to do. */
    final boolean endsByCallback;

    /** For a restored scope, the task or signal that opened it, and with which it ends at the latest. */
    final @Nullable Turn within;

    Turn(Kind kind, boolean endsByCallback, @Nullable Turn within) {
        this.kind = kind;
        this.endsByCallback = endsByCallback;
        this.within = within;
    }

    /** Whether its usage reaches its call, and that call's callers, as a {@link ThreadContribution}. */
    boolean contributes() {
        return kind != Kind.OWN && kind != Kind.NESTED;
    }

    @Override
    boolean isDead() {
        return left || (within != null && within.left);
    }

    @Override
    boolean isLeftByItsThread() {
        return left;
    }
}
