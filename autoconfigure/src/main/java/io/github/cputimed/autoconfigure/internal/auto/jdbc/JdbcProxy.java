package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.sql.SQLException;
import java.sql.Wrapper;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for an object of a driver or a pool. A subclass has the methods that matter to timing, and {@link JdbcProxies} generates
 * the rest. Instances are clones, as a generated class has no cheap constructor.
 *
 * @param <T> what it stands in for
 */
@SuppressWarnings("NullAway.Init") // A clone gets its fields before anybody sees it.
public abstract class JdbcProxy<T extends Wrapper> implements Wrapper, Cloneable {
    T target;
    ConnectionUse connection;

    protected JdbcProxy() {}

    @Override
    public final <W> W unwrap(Class<W> type) throws SQLException {
        W found = target.unwrap(type);
        return found == target && type != null && type.isInstance(this) ? type.cast(this) : found;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other == this || target.equals(other instanceof JdbcProxy<?> ours ? ours.target : other);
    }

    @Override
    public final int hashCode() {
        return target.hashCode();
    }

    @Override
    public final String toString() {
        return target.toString();
    }

    @SuppressWarnings("unchecked") // A clone is of the same class.
    final JdbcProxy<T> copyFor(T newTarget, ConnectionUse use) {
        try {
            JdbcProxy<T> copy = (JdbcProxy<T>) super.clone();
            copy.target = newTarget;
            copy.connection = use;
            return copy;
        } catch (CloneNotSupportedException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
