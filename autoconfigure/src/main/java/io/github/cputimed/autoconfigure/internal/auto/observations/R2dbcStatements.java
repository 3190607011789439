package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.sql.Dialect;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the timer of a statement that Boot's R2DBC support observes. The observation tells no database. */
final class R2dbcStatements {
    private static final String KIND = "r2dbc.query";

    private final StatementTimers timers;

    R2dbcStatements(StatementTimers timers) {
        this.timers = timers;
    }

    /** Null for any other observation, and while a statement has no text yet. */
    StatementTimers.@Nullable Timed of(Observation.ContextView context, boolean hasStopped) {
        if (!KIND.equals(context.getName())) {
            return null;
        }
        List<String> texts = context.getHighCardinalityKeyValues().stream()
                .filter(each -> each.getKey().startsWith(KIND + "["))
                .map(KeyValue::getValue)
                .toList();
        String sql = texts.isEmpty() ? AutoTimer.valueOf("db.query.text", context) : texts.get(0);
        if (sql == null && !hasStopped) {
            return null;
        }
        StatementTimers.Timed timed =
                texts.size() > 1 ? timers.of(texts, Dialect.ANY) : timers.of(sql == null ? "" : sql, Dialect.ANY);
        if (hasStopped) {
            timers.countIfFolded(timed);
        }
        return texts.size() > 1 || AutoTimer.valueOf("db.operation.batch.size", context) != null
                ? new StatementTimers.Timed(timed.timer(), RepeatedStatements.ON_PURPOSE)
                : timed;
    }
}
