package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.timers.TimerId;
import org.jspecify.annotations.Nullable;

/** A commit, a rollback, or the wait for a connection. */
class FixedCall extends LateName {
    static final TimerId COMMIT = new TimerId(TimerId.SQL, "commit", "commit");
    static final TimerId ROLLBACK = new TimerId(TimerId.SQL, "rollback", "rollback");

    private final JdbcTiming timing;
    private final TimerId id;

    FixedCall(JdbcTiming timing, TimerId id) {
        super(timing.kind);
        this.timing = timing;
        this.id = id;
    }

    @Override
    public final @Nullable Series series() {
        return timing.timers.series(id, null);
    }

    @Override
    public final TimerId timer() {
        return id;
    }

    @Override
    public final int spelling() {
        return RepeatedStatements.ON_PURPOSE;
    }

    @Override
    public boolean joins(LateName outer) {
        return outer instanceof FixedCall other && other.id.equals(id);
    }
}
