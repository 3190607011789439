package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Times each run of one statement. It serves a connection's metadata too, which must only lead back to that connection. */
final class TimedStatement extends JdbcProxy {
    /** A batch of texts is named by so many of its first. */
    private static final int MOST_OF_A_BATCH = 1_000;

    private final ConnectionUse connection;
    private final Object connectionProxy;

    /** Null for a plain statement. */
    private final @Nullable String prepared;

    private List<String> batch = List.of();

    TimedStatement(Object target, ConnectionUse connection, Object connectionProxy, @Nullable String prepared) {
        super(target);
        this.connection = connection;
        this.connectionProxy = connectionProxy;
        this.prepared = prepared;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        return switch (method.getName()) {
            case "executeQuery", "executeUpdate", "execute", "executeLargeUpdate" -> run(method, arguments, false);
            case "executeBatch", "executeLargeBatch" -> run(method, arguments, true);
            case "addBatch" -> {
                Object result = call(method, arguments);
                if (arguments != null && arguments[0] instanceof String sql && batch.size() < MOST_OF_A_BATCH) {
                    batch = batch.isEmpty() ? new ArrayList<>() : batch;
                    batch.add(sql);
                }
                yield result;
            }
            case "clearBatch" -> {
                batch = List.of();
                yield call(method, arguments);
            }
            case "getConnection" -> {
                Object result = call(method, arguments);
                yield result == connection.target ? connectionProxy : result;
            }
            default -> passOn(proxy, method, arguments);
        };
    }

    private @Nullable Object run(Method method, @Nullable Object @Nullable [] arguments, boolean isBatch)
            throws Throwable {
        StatementRun run = nameOf(arguments != null && arguments[0] instanceof String sql ? sql : prepared, isBatch);
        if (run == null) {
            return call(method, arguments);
        }
        Object result = connection.use(run, this, method, arguments);
        if (run.isALayer()) {
            connection.forget();
        }
        return result;
    }

    /** Null where nothing is to be timed. */
    private @Nullable StatementRun nameOf(@Nullable String sql, boolean isBatch) {
        List<String> texts = isBatch ? batch : List.of();
        batch = isBatch ? List.of() : batch;
        JdbcTiming timing = connection.timing;
        try {
            if (timing.running() == null) {
                return null;
            }
            return !texts.isEmpty()
                    ? new StatementRun(timing, connection.dialect, texts)
                    : sql == null ? null : new StatementRun(timing, connection.dialect, sql, isBatch);
        } catch (Throwable fault) {
            connection.tracker.fault(fault);
            return null;
        }
    }
}
