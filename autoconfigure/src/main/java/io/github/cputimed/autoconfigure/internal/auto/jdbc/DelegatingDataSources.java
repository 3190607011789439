package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.util.ClassUtils;

/**
 * Spring's lazy and transaction-aware data sources hand out connections that are no pool's yet, or that are held already. So the data
 * source behind such a one is timed in its stead.
 */
final class DelegatingDataSources {
    private static final boolean SPRING_JDBC =
            OptionalLibraries.has("org.springframework.jdbc.datasource.DelegatingDataSource");

    private DelegatingDataSources() {}

    /** Returns whether that leaves nothing to time in the data source itself. */
    static boolean replaceTarget(DataSource source, UnaryOperator<DataSource> timed) {
        return SPRING_JDBC && WithSpringJdbc.replaceTarget(source, timed);
    }

    private static final class WithSpringJdbc {
        static boolean replaceTarget(DataSource source, UnaryOperator<DataSource> timed) {
            if (source instanceof AbstractRoutingDataSource router) {
                return router.getResolvedDataSources().values().stream()
                        .map(target -> replaceTarget(target, timed))
                        .reduce(Boolean::logicalAnd)
                        .orElse(false);
            }
            DataSource target = source instanceof DelegatingDataSource delegating && hasAFixedTarget(delegating)
                    ? delegating.getTargetDataSource()
                    : null;
            if (target != null) {
                ((DelegatingDataSource) source).setTargetDataSource(timed.apply(target));
            }
            return target != null;
        }

        private static boolean hasAFixedTarget(DelegatingDataSource source) {
            return ClassUtils.getMethod(source.getClass(), "getTargetDataSource")
                            .getDeclaringClass()
                    == DelegatingDataSource.class;
        }
    }
}
