package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Keeps track of how long one connection is held and in use, for the connection and its statements. */
@SuppressWarnings("EmptyCatch") // At the end of the stack there is nothing to do but go without the figure.
final class ConnectionUse implements TimedCode<JdbcCall<?>, SQLException> {
    final Connection target;
    final JdbcTiming timing;
    final CallTracker tracker;
    final Dialect dialect;

    /** What the application has in place of the target. */
    Connection proxy;

    /** Null once it is given back, or where it is held only on behalf of another. */
    private HeldConnections.@Nullable Held held;

    ConnectionUse(
            Connection target,
            JdbcTiming timing,
            CallTracker tracker,
            Dialect dialect,
            HeldConnections.@Nullable Held held) {
        this.target = target;
        this.proxy = target;
        this.timing = timing;
        this.tracker = tracker;
        this.dialect = dialect;
        this.held = held;
    }

    /** For the connection that a statement says it belongs to. */
    Connection proxyFor(Connection told) {
        return told == target ? proxy : told;
    }

    /** Makes a timed call to it, or to one of its statements. */
    @SuppressWarnings({"unchecked", "NullAway"}) // It is what the code has returned.
    <R> R use(LateName name, JdbcCall<R> code) throws SQLException {
        return (R) tracker.callNamedLate(name, this, code);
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

    @Override
    public @Nullable Object run(JdbcCall<?> code) throws SQLException {
        HeldConnections.Held known = held;
        if (known == null) {
            return code.run();
        }
        known.setInUse(true);
        try {
            return code.run();
        } finally {
            try {
                known.setInUse(false);
            } catch (VirtualMachineError ignored) {
            }
        }
    }
}
