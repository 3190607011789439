package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Times one connection's commits and rollbacks, and wraps its statements. */
@SuppressWarnings("EmptyCatch") // At the end of the stack there is nothing to do but go without the figure.
final class TimedConnection extends JdbcProxy {
    final ConnectionUse connection;

    TimedConnection(ConnectionUse connection) {
        super(connection.target);
        this.connection = connection;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        return switch (method.getName()) {
            case "prepareStatement", "prepareCall", "createStatement", "getMetaData" ->
                wrap(proxy, call(method, arguments), arguments);
            case "commit" ->
                connection.use(new FixedCall(connection.timing, FixedCall.COMMIT), this, method, arguments);
            case "rollback" ->
                connection.use(new FixedCall(connection.timing, FixedCall.ROLLBACK), this, method, arguments);
            case "close", "abort" -> {
                connection.giveBack();
                yield call(method, arguments);
            }
            default -> passOn(proxy, method, arguments);
        };
    }

    private @Nullable Object wrap(Object proxy, @Nullable Object made, @Nullable Object @Nullable [] arguments) {
        try {
            String sql = arguments != null && arguments[0] instanceof String text ? text : null;
            return made == null ? null : new TimedStatement(made, connection, proxy, sql).newProxy();
        } catch (Throwable fault) {
            try {
                connection.tracker.fault(fault);
            } catch (VirtualMachineError ignored) {
            }
            return made;
        }
    }
}
