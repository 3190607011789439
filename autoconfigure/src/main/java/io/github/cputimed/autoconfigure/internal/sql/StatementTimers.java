package io.github.cputimed.autoconfigure.internal.sql;

import io.github.cputimed.autoconfigure.internal.auto.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.AutoTimers;
import io.github.cputimed.autoconfigure.internal.notes.Findings;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Finds the timer of a statement that datasource-micrometer or Boot's R2DBC support observes. */
public final class StatementTimers {
    public static final String CONNECTION = "jdbc.connection";

    private static final TimerId WAIT_FOR_A_CONNECTION = new TimerId("observation", CONNECTION, "connection");
    private static final TimerId FOLDED = new TimerId(TimerId.SQL, TimerId.OTHER, TimerId.OTHER);
    private static final Map<String, String> FIRST_KEYS =
            Map.of("jdbc.query", "jdbc.query[0]", "r2dbc.query", "r2dbc.query[0]");
    private static final Map<String, String> SECOND_KEYS =
            Map.of("jdbc.query", "jdbc.query[1]", "r2dbc.query", "r2dbc.query[1]");
    private static final int LONGEST_REMEMBERED = 8_000;
    private static final int MOST_REMEMBERED = 2_000_000;

    private final AutoTimers timers;
    private final Map<String, TimerId> byDigest = new ConcurrentHashMap<>();

    /** Statements with values in their text would fill it for good, so it is emptied when it is full. */
    private final Map<String, TimerId> byText = new ConcurrentHashMap<>();

    private final AtomicInteger rememberedCharacters = new AtomicInteger();

    public StatementTimers(AutoTimers timers) {
        this.timers = timers;
    }

    /** A result set is open while its reader does other work, so it is no call. */
    public static boolean isHeldOpen(@Nullable String observation) {
        return "jdbc.result-set".equals(observation) || "jdbc.generated-keys".equals(observation);
    }

    /** It can tell only once the statement has run. */
    public static boolean isBatch(Observation.ContextView context) {
        String rows = AutoTimer.valueOf("jdbc.row-affected", context);
        String second = SECOND_KEYS.get(String.valueOf(context.getName()));
        return second != null
                && ((rows != null && rows.startsWith("[")) || context.getHighCardinalityKeyValue(second) != null);
    }

    /** Null for any observation but those of a statement and of a connection. R2DBC gives the text only after the start. */
    public @Nullable TimerId of(Observation.ContextView context, boolean hasStopped) {
        String kind = String.valueOf(context.getName());
        String key = FIRST_KEYS.get(kind);
        if (key == null) {
            return kind.equals(CONNECTION) ? WAIT_FOR_A_CONNECTION : null;
        }
        if (context.getHighCardinalityKeyValue(Objects.requireNonNull(SECOND_KEYS.get(kind))) != null) {
            return admit(Statement.ofBatch(context.getHighCardinalityKeyValues().stream()
                    .filter(each -> each.getKey().startsWith(kind + "["))
                    .map(KeyValue::getValue)
                    .toList()));
        }
        String sql = AutoTimer.valueOf(key, context);
        sql = sql != null ? sql : AutoTimer.valueOf("db.query.text", context);
        if (sql == null) {
            return hasStopped ? admit(Statement.of("")) : null;
        }
        TimerId known = sql.length() > LONGEST_REMEMBERED ? null : byText.get(sql);
        if (known == null) {
            known = admit(Statement.of(sql));
            remember(sql, known);
        }
        return known;
    }

    /** Says which dependency would show the statements. */
    public static void noteIfUnobserved(ApplicationContext context, Findings findings) {
        if (context.getBeanNamesForType(DataSource.class, false, false).length > 0
                && !ClassUtils.isPresent(
                        "net.ttddyy.observation.boot.autoconfigure.DataSourceObservationAutoConfiguration",
                        context.getClassLoader())) {
            findings.note(
                    "SQL statements",
                    "To time each statement, add the dependency net.ttddyy.observation:datasource-micrometer-spring-boot.");
        }
    }

    /** Each call that is folded must be counted as that, so none of those is remembered. */
    private void remember(String sql, TimerId id) {
        if (sql.length() <= LONGEST_REMEMBERED && !id.equals(FOLDED)) {
            if (rememberedCharacters.addAndGet(sql.length() + 64) > MOST_REMEMBERED) {
                rememberedCharacters.set(0);
                byText.clear();
            }
            byText.put(sql, id);
        }
    }

    private TimerId admit(Statement statement) {
        String key = statement.text() == null ? statement.name() : statement.digest();
        TimerId known = byDigest.get(key);
        return known != null ? known : add(key, statement);
    }

    private TimerId add(String key, Statement statement) {
        Limit limit = timers.limits().statements;
        TimerId id;
        synchronized (this) {
            id = byDigest.size() < limit.max()
                    ? byDigest.computeIfAbsent(
                            key, any -> new TimerId(TimerId.SQL, statement.digest(), statement.name()))
                    : byDigest.get(key);
        }
        if (id == null) {
            limit.fold();
            return FOLDED;
        }
        timers.get(id).describe(statement.text());
        return id;
    }
}
