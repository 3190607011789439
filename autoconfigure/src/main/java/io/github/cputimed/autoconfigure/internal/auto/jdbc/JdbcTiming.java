package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.internal.log.Subject;
import org.jspecify.annotations.Nullable;

/** What the data sources of one context share. */
public final class JdbcTiming {
    final AutoTimers timers;
    final StatementTimers statements;

    /** All calls through JDBC are busy or quiet together, so that a thread need not know which it makes. */
    final Subject kind = new Subject();

    public JdbcTiming(AutoTimers timers, StatementTimers statements) {
        this.timers = timers;
        this.statements = statements;
    }

    /** Null before the application has started, and while all timers are switched off. */
    @Nullable
    TimingRuntime running() {
        return timers.running();
    }

    Notebook notebook() {
        return timers.notebook();
    }
}
