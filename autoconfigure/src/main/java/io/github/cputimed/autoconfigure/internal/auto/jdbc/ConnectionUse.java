package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import java.lang.reflect.Method;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;

/** Keeps track of how long one connection is held and in use, for the connection and its statements. */
@SuppressWarnings("EmptyCatch") // At the end of the stack there is nothing to do but go without the figure.
final class ConnectionUse {
    private static final TimedCode<Use, Throwable> USE = Use::run;

    final Connection target;
    final JdbcTiming timing;
    final CallTracker tracker;
    final Dialect dialect;

    /** Null once it is given back, or where it is held only on behalf of another. */
    private HeldConnections.@Nullable Held held;

    ConnectionUse(
            Connection target,
            JdbcTiming timing,
            CallTracker tracker,
            Dialect dialect,
            HeldConnections.@Nullable Held held) {
        this.target = target;
        this.timing = timing;
        this.tracker = tracker;
        this.dialect = dialect;
        this.held = held;
    }

    /** Makes a timed call to it, or to one of its statements. */
    @Nullable
    Object use(LateName name, JdbcProxy on, Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        return tracker.callNamedLate(name, USE, new Use(held, on, method, arguments));
    }

    void giveBack() {
        HeldConnections.Held known = held;
        forget();
        if (known != null) {
            tracker.gaveBack(known.nanos(), known.nanosInUse());
        }
    }

    /** From now on it counts for no call. */
    void forget() {
        HeldConnections.Held known = held;
        held = null;
        if (known != null) {
            known.giveBack();
        }
    }

    private static final class Use {
        private final HeldConnections.@Nullable Held held;
        private final JdbcProxy on;
        private final Method method;
        private final @Nullable Object @Nullable [] arguments;

        Use(HeldConnections.@Nullable Held held, JdbcProxy on, Method method, @Nullable Object @Nullable [] arguments) {
            this.held = held;
            this.on = on;
            this.method = method;
            this.arguments = arguments;
        }

        @Nullable
        Object run() throws Throwable {
            if (held == null) {
                return on.call(method, arguments);
            }
            held.setInUse(true);
            try {
                return on.call(method, arguments);
            } finally {
                try {
                    held.setInUse(false);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }
}
