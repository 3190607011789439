package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/** Times each run of a prepared or callable statement. */
public abstract class TimedPreparedStatement extends TimedStatement<PreparedStatement> implements PreparedStatement {
    protected TimedPreparedStatement() {}

    @Override
    public final ResultSet executeQuery() throws SQLException {
        return run(prepared, false, () -> target.executeQuery());
    }

    @Override
    public final boolean execute() throws SQLException {
        return run(prepared, false, () -> target.execute());
    }

    @Override
    public final int executeUpdate() throws SQLException {
        return run(prepared, false, () -> target.executeUpdate());
    }

    @Override
    public final long executeLargeUpdate() throws SQLException {
        return run(prepared, false, () -> target.executeLargeUpdate());
    }
}
