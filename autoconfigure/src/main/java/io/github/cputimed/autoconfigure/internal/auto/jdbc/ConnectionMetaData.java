package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** A connection's metadata, which must only lead back to that connection's proxy. */
public abstract class ConnectionMetaData extends JdbcProxy<DatabaseMetaData> implements DatabaseMetaData {
    protected ConnectionMetaData() {}

    @Override
    public final Connection getConnection() throws SQLException {
        return connection.proxyFor(target.getConnection());
    }
}
