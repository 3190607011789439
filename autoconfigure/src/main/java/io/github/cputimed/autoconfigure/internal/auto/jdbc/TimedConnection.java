package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Wrapper;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Times one connection's commits and rollbacks, and wraps its statements. */
public abstract class TimedConnection extends JdbcProxy<Connection> implements Connection {
    @SuppressWarnings("NullAway.Init") // A clone gets it before anybody sees it.
    JdbcProxies statements;

    protected TimedConnection() {}

    /** The class that stands in for a statement or the metadata. */
    static Class<?> baseFor(Class<?> type) {
        return PreparedStatement.class.isAssignableFrom(type)
                ? TimedPreparedStatement.class
                : Statement.class.isAssignableFrom(type) ? TimedStatement.class : ConnectionMetaData.class;
    }

    /** Generates the classes for the objects of a usual pool, as a build ahead of time must. */
    static void prepareClasses() {
        var unused = JdbcProxies.generate(TimedConnection.class, Connection.class);
        Stream.of(Statement.class, PreparedStatement.class, CallableStatement.class, DatabaseMetaData.class)
                .forEach(type -> JdbcProxies.generate(baseFor(type), type));
    }

    @Override
    public final Statement createStatement() throws SQLException {
        return wrap(target.createStatement(), null);
    }

    @Override
    public final Statement createStatement(int type, int concurrency) throws SQLException {
        return wrap(target.createStatement(type, concurrency), null);
    }

    @Override
    public final Statement createStatement(int type, int concurrency, int holdability) throws SQLException {
        return wrap(target.createStatement(type, concurrency, holdability), null);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql) throws SQLException {
        return wrap(target.prepareStatement(sql), sql);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, int type, int concurrency) throws SQLException {
        return wrap(target.prepareStatement(sql, type, concurrency), sql);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return wrap(target.prepareStatement(sql, type, concurrency, holdability), sql);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, int keys) throws SQLException {
        return wrap(target.prepareStatement(sql, keys), sql);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, int[] columns) throws SQLException {
        return wrap(target.prepareStatement(sql, columns), sql);
    }

    @Override
    public final PreparedStatement prepareStatement(String sql, String[] columns) throws SQLException {
        return wrap(target.prepareStatement(sql, columns), sql);
    }

    @Override
    public final CallableStatement prepareCall(String sql) throws SQLException {
        return wrap(target.prepareCall(sql), sql);
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
        return wrap(target.prepareCall(sql, type, concurrency), sql);
    }

    @Override
    public final CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
            throws SQLException {
        return wrap(target.prepareCall(sql, type, concurrency, holdability), sql);
    }

    @Override
    public final DatabaseMetaData getMetaData() throws SQLException {
        return wrap(target.getMetaData(), null);
    }

    @Override
    public final void commit() throws SQLException {
        connection.use(new FixedCall(connection.timing, FixedCall.COMMIT), () -> {
            target.commit();
            return true;
        });
    }

    @Override
    public final void rollback() throws SQLException {
        connection.use(new FixedCall(connection.timing, FixedCall.ROLLBACK), () -> {
            target.rollback();
            return true;
        });
    }

    @Override
    public final void rollback(Savepoint savepoint) throws SQLException {
        connection.use(new FixedCall(connection.timing, FixedCall.ROLLBACK), () -> {
            target.rollback(savepoint);
            return true;
        });
    }

    @Override
    public final void close() throws SQLException {
        connection.giveBack();
        target.close();
    }

    @Override
    public final void abort(Executor executor) throws SQLException {
        connection.giveBack();
        target.abort(executor);
    }

    /** A prepared statement has a text. The proxy has the same interfaces, and the caller must get its statement whatever fails. */
    @SuppressWarnings({"unchecked", "EmptyCatch"})
    private <T extends Wrapper> T wrap(T made, @Nullable String sql) {
        try {
            JdbcProxy<T> around = made == null ? null : statements.around(made, connection);
            if (around instanceof TimedStatement<?> statement) {
                statement.prepared = sql;
            }
            return around == null ? made : (T) around;
        } catch (Throwable fault) {
            try {
                connection.tracker.fault(fault);
            } catch (VirtualMachineError ignored) {
            }
            return made;
        }
    }
}
