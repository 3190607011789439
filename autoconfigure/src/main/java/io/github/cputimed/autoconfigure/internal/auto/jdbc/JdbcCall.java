package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.SQLException;

/** A call to a driver's or a pool's own object. */
interface JdbcCall<R> {
    R run() throws SQLException;
}
