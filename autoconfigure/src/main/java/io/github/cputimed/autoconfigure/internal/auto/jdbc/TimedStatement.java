package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times each run of one statement.
 *
 * @param <S> the kind of statement
 */
public abstract class TimedStatement<S extends Statement> extends JdbcProxy<S> implements Statement {
    /** A batch of texts is named by so many of its first. */
    private static final int MOST_OF_A_BATCH = 1_000;

    /** Null for a plain statement. */
    @Nullable
    String prepared;

    private List<String> batch = List.of();

    protected TimedStatement() {}

    @Override
    public final ResultSet executeQuery(String sql) throws SQLException {
        return run(sql, false, () -> target.executeQuery(sql));
    }

    @Override
    public final boolean execute(String sql) throws SQLException {
        return run(sql, false, () -> target.execute(sql));
    }

    @Override
    public final boolean execute(String sql, int keys) throws SQLException {
        return run(sql, false, () -> target.execute(sql, keys));
    }

    @Override
    public final boolean execute(String sql, int[] columns) throws SQLException {
        return run(sql, false, () -> target.execute(sql, columns));
    }

    @Override
    public final boolean execute(String sql, String[] columns) throws SQLException {
        return run(sql, false, () -> target.execute(sql, columns));
    }

    @Override
    public final int executeUpdate(String sql) throws SQLException {
        return run(sql, false, () -> target.executeUpdate(sql));
    }

    @Override
    public final int executeUpdate(String sql, int keys) throws SQLException {
        return run(sql, false, () -> target.executeUpdate(sql, keys));
    }

    @Override
    public final int executeUpdate(String sql, int[] columns) throws SQLException {
        return run(sql, false, () -> target.executeUpdate(sql, columns));
    }

    @Override
    public final int executeUpdate(String sql, String[] columns) throws SQLException {
        return run(sql, false, () -> target.executeUpdate(sql, columns));
    }

    @Override
    public final long executeLargeUpdate(String sql) throws SQLException {
        return run(sql, false, () -> target.executeLargeUpdate(sql));
    }

    @Override
    public final long executeLargeUpdate(String sql, int keys) throws SQLException {
        return run(sql, false, () -> target.executeLargeUpdate(sql, keys));
    }

    @Override
    public final long executeLargeUpdate(String sql, int[] columns) throws SQLException {
        return run(sql, false, () -> target.executeLargeUpdate(sql, columns));
    }

    @Override
    public final long executeLargeUpdate(String sql, String[] columns) throws SQLException {
        return run(sql, false, () -> target.executeLargeUpdate(sql, columns));
    }

    @Override
    public final int[] executeBatch() throws SQLException {
        return run(prepared, true, () -> target.executeBatch());
    }

    @Override
    public final long[] executeLargeBatch() throws SQLException {
        return run(prepared, true, () -> target.executeLargeBatch());
    }

    @Override
    public final void addBatch(String sql) throws SQLException {
        target.addBatch(sql);
        if (sql != null && batch.size() < MOST_OF_A_BATCH) {
            batch = batch.isEmpty() ? new ArrayList<>() : batch;
            batch.add(sql);
        }
    }

    @Override
    public final void clearBatch() throws SQLException {
        batch = List.of();
        target.clearBatch();
    }

    @Override
    public final Connection getConnection() throws SQLException {
        return connection.proxyFor(target.getConnection());
    }

    final <R> R run(@Nullable String sql, boolean isBatch, JdbcCall<R> code) throws SQLException {
        StatementRun run = nameOf(sql, isBatch);
        if (run == null) {
            return code.run();
        }
        R result = connection.use(run, code);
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
            if (timing.timers.tracker() == null) {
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
