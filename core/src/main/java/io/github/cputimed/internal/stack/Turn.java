package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** A time during which a thread works for a shared call, or for nobody. The frames below it stand still meanwhile. */
public final class Turn extends Frame {
    /** How a turn relates to its call. */
    public enum Kind {
        /** Code on the call's own thread, before whose end the call cannot end. No other thread needs to read it meanwhile. */
        OWN,
        /** A task that the call handed to an executor. What it does after the call has ended is still the call's. */
        TASK,
        /** Code that ends by completing the call. What it does after that, it does for whoever was waiting. */
        COMPLETION,
        /** As {@link #TASK}, but begun from a propagated context, and so undone where code runs with another. */
        RESTORED
    }

    public final Thread thread = Thread.currentThread();

    final Kind kind;
    /** Whether a library ends it in a callback, which it may fail to do. */
    final boolean endsByCallback;
    /** For a restored scope, the task or signal that opened it, and with which it ends at the latest. */
    final @Nullable Turn within;

    Turn(CallStack stack, @Nullable SharedCall call, Kind kind, boolean endsByCallback, @Nullable Turn within) {
        super(stack, new Usage(), new Usage());
        this.shared = call;
        this.kind = kind;
        this.endsByCallback = endsByCallback;
        this.within = within;
    }

    @Override
    boolean isDead() {
        return super.isDead() || (within != null && within.left);
    }

    @Override
    @Nullable
    Callees callees() {
        return shared == null ? null : shared.start().callees();
    }

    @Override
    @Nullable
    TreePosition place() {
        return shared == null ? null : shared.naming().place();
    }
}
