package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One run of a statement or a batch, as the log has it. Its text is read at the replay. */
final class StatementRun extends LateName {
    /** A longer text is looked up at once, or the logs that wait for their replay could hold any amount of memory. */
    private static final int LONGEST_KEPT = 512;

    private final JdbcTiming timing;
    private final Dialect dialect;
    private final boolean isBatch;
    private final int hashOfItsText;
    private final @Nullable String sql;
    private StatementTimers.@Nullable Timed timed;
    private boolean isALayer;

    StatementRun(JdbcTiming timing, Dialect dialect, String sql, boolean isBatch) {
        super(timing.kind);
        this.timing = timing;
        this.dialect = dialect;
        this.isBatch = isBatch;
        this.hashOfItsText = sql.hashCode();
        this.sql = sql.length() > LONGEST_KEPT ? null : sql;
        this.timed = sql.length() > LONGEST_KEPT ? timing.statements.of(sql, dialect) : null;
    }

    StatementRun(JdbcTiming timing, Dialect dialect, List<String> batch) {
        super(timing.kind);
        this.timing = timing;
        this.dialect = dialect;
        this.isBatch = true;
        this.hashOfItsText = batch.hashCode();
        this.sql = null;
        this.timed = timing.statements.of(batch, dialect);
    }

    /** Whether it ran right inside the same statement, as it does where one timed data source lies around another. */
    boolean isALayer() {
        return isALayer;
    }

    @Override
    public @Nullable Series series() {
        timing.statements.countIfFolded(timed());
        return timed().timer().series(null);
    }

    @Override
    public TimerId timer() {
        return timed().timer().id();
    }

    @Override
    public int spelling() {
        return isBatch ? RepeatedStatements.ON_PURPOSE : timed().spelling();
    }

    @Override
    public boolean joins(LateName outer) {
        isALayer = outer instanceof StatementRun other && other.hashOfItsText == hashOfItsText;
        return isALayer;
    }

    private StatementTimers.Timed timed() {
        StatementTimers.Timed known = timed;
        if (known == null) {
            known = timing.statements.of(Objects.requireNonNull(sql), dialect);
            timed = known;
        }
        return known;
    }
}
