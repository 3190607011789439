package io.github.cputimed.autoconfigure.internal.auto.sql;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Finds the timer of a statement that datasource-micrometer or Boot's R2DBC support observes. */
public final class StatementTimers {
    public static final String CONNECTION = "jdbc.connection";

    private static final Timed WAIT_FOR_A_CONNECTION =
            new Timed(new TimerId("observation", CONNECTION, "connection"), 0);
    private static final Timed FOLDED =
            new Timed(new TimerId(TimerId.SQL, TimerId.OTHER, TimerId.OTHER), Call.ON_PURPOSE);
    /** Tables that are made for a day or a job differ in a word with digits. */
    private static final Pattern NUMBERED = Pattern.compile("(?<!\\p{Alnum})\\p{Alpha}*+\\d\\p{Alnum}*+");

    private static final Map<String, String> FIRST_KEYS =
            Map.of("jdbc.query", "jdbc.query[0]", "r2dbc.query", "r2dbc.query[0]");
    private static final Map<String, String> SECOND_KEYS =
            Map.of("jdbc.query", "jdbc.query[1]", "r2dbc.query", "r2dbc.query[1]");
    private static final int LONGEST_REMEMBERED = 8_000;
    private static final int MOST_REMEMBERED = 2_000_000;

    private final AutoTimers timers;
    private final Map<String, TimerId> byDigest = new ConcurrentHashMap<>();

    /** Statements with values in their text would fill it for good, so it is emptied when it is full. */
    private final Map<String, Timed> byText = new ConcurrentHashMap<>();

    private final AtomicInteger rememberedCharacters = new AtomicInteger();

    /** How many timers the statements of one verb and the same tables have. */
    private final Map<String, Integer> families = new HashMap<>();

    /** A statement's timer, and its {@linkplain Statement#spelling spelling}. */
    public record Timed(TimerId id, int spelling) {}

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
                && (AutoTimer.valueOf("db.operation.batch.size", context) != null
                        || (rows != null && rows.startsWith("["))
                        || context.getHighCardinalityKeyValue(second) != null);
    }

    /** What an observation of a statement says of it, values included, or null. */
    public static @Nullable String sqlOf(Observation.ContextView context) {
        String key = FIRST_KEYS.get(String.valueOf(context.getName()));
        String sql = key == null ? null : AutoTimer.valueOf(key, context);
        return sql != null || key == null ? sql : AutoTimer.valueOf("db.query.text", context);
    }

    /** Null for any observation but those of a statement and of a connection. R2DBC gives the text only after the start. */
    public @Nullable Timed of(Observation.ContextView context, boolean hasStopped) {
        String kind = String.valueOf(context.getName());
        if (!FIRST_KEYS.containsKey(kind)) {
            return kind.equals(CONNECTION) ? WAIT_FOR_A_CONNECTION : null;
        }
        if (context.getHighCardinalityKeyValue(Objects.requireNonNull(SECOND_KEYS.get(kind))) != null) {
            return admit(Statement.ofBatch(context.getHighCardinalityKeyValues().stream()
                    .filter(each -> each.getKey().startsWith(kind + "["))
                    .map(KeyValue::getValue)
                    .toList()));
        }
        String sql = sqlOf(context);
        if (sql == null) {
            return hasStopped ? admit(Statement.of("")) : null;
        }
        Timed known = sql.length() > LONGEST_REMEMBERED ? null : byText.get(sql);
        if (known == null) {
            known = admit(Statement.of(sql));
            remember(sql, known);
        }
        return known;
    }

    /** Says which dependency would show the statements. */
    public static void noteIfUnobserved(ApplicationContext context, Notebook notebook) {
        if (context.getBeanNamesForType(DataSource.class, false, false).length > 0
                && !ClassUtils.isPresent(
                        "net.ttddyy.observation.boot.autoconfigure.DataSourceObservationAutoConfiguration",
                        context.getClassLoader())) {
            notebook.note(
                    "SQL statements",
                    "To time each statement, add the dependency net.ttddyy.observation:datasource-micrometer-spring-boot.");
        }
    }

    /** Each call that is folded must be counted as that, so none of those is remembered. */
    private void remember(String sql, Timed timed) {
        if (sql.length() <= LONGEST_REMEMBERED && !timed.equals(FOLDED)) {
            if (rememberedCharacters.addAndGet(sql.length() + 64) > MOST_REMEMBERED) {
                rememberedCharacters.set(0);
                byText.clear();
            }
            byText.put(sql, timed);
        }
    }

    private Timed admit(Statement statement) {
        // A sequence's name may be a value, and so is not in the digest.
        String key = statement.digest() + statement.name().toLowerCase(Locale.ROOT);
        TimerId known = byDigest.get(key);
        TimerId id = known != null ? known : add(key, statement);
        if (id == null) {
            timers.limits().statements.fold();
            return FOLDED;
        }
        if (known == null) {
            timers.get(id).describe(statement.text());
        }
        return new Timed(id, statement.spelling());
    }

    /** One family gets a fifth of the places, so that spellings which were not seen to be alike leave room for all others. */
    private synchronized @Nullable TimerId add(String key, Statement statement) {
        int most = timers.limits().statements.max();
        String family =
                NUMBERED.matcher(statement.name().toLowerCase(Locale.ROOT)).replaceAll("");
        if (!byDigest.containsKey(key)
                && byDigest.size() < most
                && families.getOrDefault(family, 0) < Math.max(most / 5, Math.min(10, (most + 1) / 2))) {
            families.merge(family, 1, Integer::sum);
            byDigest.put(key, new TimerId(TimerId.SQL, statement.digest(), statement.name()));
        }
        return byDigest.get(key);
    }
}
