package io.github.cputimed.autoconfigure.internal.auto.sql;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.timers.TimerId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a statement's timer by its text, and reads each text once. */
public final class StatementTimers {
    private static final TimerId FOLDED = new TimerId(TimerId.SQL, TimerId.OTHER, TimerId.OTHER);

    /** Tables that are made for a day or a job differ in a word with digits. */
    private static final Pattern NUMBERED = Pattern.compile("(?<!\\p{Alnum})\\p{Alpha}*+\\d\\p{Alnum}*+");

    private static final int LONGEST_REMEMBERED = 50_000;
    private static final int MOST_REMEMBERED = 2_000_000;

    private final AutoTimers timers;
    private final Map<String, TimerId> byDigest = new ConcurrentHashMap<>();

    /** Statements with values in their text would fill it for good, so it is emptied when it is full. */
    private final Map<Dialect, Map<String, Timed>> byText = new ConcurrentHashMap<>();

    private final AtomicInteger rememberedCharacters = new AtomicInteger();

    /** How many timers the statements of one verb and the same tables have. */
    private final Map<String, Integer> families = new HashMap<>();

    /** A statement's timer, and its {@linkplain Statement#spelling spelling}. */
    public record Timed(AutoTimer timer, int spelling) {}

    public StatementTimers(AutoTimers timers) {
        this.timers = timers;
    }

    public Timed of(String sql, Dialect dialect) {
        Map<String, Timed> texts = byText.get(dialect);
        Timed known = texts == null || sql.length() > LONGEST_REMEMBERED ? null : texts.get(sql);
        if (known == null) {
            known = admit(Statement.of(sql, dialect));
            remember(sql, dialect, known);
        }
        return known;
    }

    public Timed of(List<String> batch, Dialect dialect) {
        return admit(Statement.ofBatch(batch, dialect));
    }

    /** To be called once for each run. */
    public void countIfFolded(Timed run) {
        if (run.timer.id().method().equals(TimerId.OTHER)) {
            timers.limits().statements.fold();
        }
    }

    private void remember(String sql, Dialect dialect, Timed timed) {
        if (sql.length() <= LONGEST_REMEMBERED) {
            if (rememberedCharacters.addAndGet(sql.length() + 64) > MOST_REMEMBERED) {
                rememberedCharacters.set(0);
                byText.clear();
            }
            OverflowSafe.computeIfAbsent(byText, dialect, any -> new ConcurrentHashMap<>())
                    .put(sql, timed);
        }
    }

    private Timed admit(Statement statement) {
        // A sequence's name may be a value, and so is not in the digest.
        String key = statement.digest() + statement.name().toLowerCase(Locale.ROOT);
        TimerId known = byDigest.get(key);
        TimerId id = known != null ? known : add(key, statement);
        if (id == null) {
            return new Timed(timers.get(FOLDED), RepeatedStatements.ON_PURPOSE);
        }
        AutoTimer timer = timers.get(id);
        if (known == null) {
            timer.describe(statement.text());
        }
        return new Timed(timer, statement.spelling());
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
