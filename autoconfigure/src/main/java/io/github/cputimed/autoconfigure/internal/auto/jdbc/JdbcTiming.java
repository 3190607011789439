package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import io.github.cputimed.internal.log.Subject;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;

/** What the data sources of one context share. */
public final class JdbcTiming {
    final AutoTimers timers;
    final StatementTimers statements;

    /** All calls through JDBC are busy or quiet together, so that a thread need not know which it makes. */
    final Subject kind = new Subject();

    private volatile Function<DataSource, @Nullable PoolGauge> gauges = pool -> null;

    public JdbcTiming(AutoTimers timers, StatementTimers statements) {
        this.timers = timers;
        this.statements = statements;
    }

    /** For when all singletons are there, so that no incident has to ask the bean factory for anything. */
    public void findGauges(ListableBeanFactory beans) {
        if (OptionalLibraries.has("org.springframework.boot.jdbc.metadata.DataSourcePoolMetadataProvider")) {
            gauges = new BootPoolGauges(beans);
        }
    }

    @Nullable
    PoolGauge gaugeOf(DataSource pool) {
        try {
            return gauges.apply(pool);
        } catch (RuntimeException untold) {
            return null;
        }
    }

    Notebook notebook() {
        return timers.notebook();
    }
}
