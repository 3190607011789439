package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The statements that one outermost call has run, by who ran them. */
final class StatementCounts {
    private static final int MOST = 128;
    private static final int LISTED = 16;

    private final Map<Key, Runs> runs = new HashMap<>();

    /** When each statement last began. */
    private final Map<TimerId, Long> latest = new HashMap<>();

    private record Key(TimerId statement, @Nullable TimerId caller, int spelling) {}

    private record Runs(long all, long single, long wall, long cpu, boolean isEstimate) {
        Runs plus(Runs other) {
            return new Runs(
                    all + other.all,
                    single + other.single,
                    wall + other.wall,
                    cpu < 0 || other.cpu < 0 ? Usage.ABSENT : cpu + other.cpu,
                    isEstimate || other.isEstimate);
        }
    }

    /** A run is put down to the innermost call that was open at the run before too, which is the one with the loop. */
    void add(TimerId statement, long began, LongFunction<@Nullable TimerId> callerSince, Entry run, int spelling) {
        Key key = new Key(statement, callerSince.apply(latest.getOrDefault(statement, began)), spelling);
        if (runs.size() < MOST || runs.containsKey(key)) {
            latest.put(statement, began);
            runs.merge(
                    key,
                    new Runs(1, spelling < 0 ? 0 : 1, run.wall, run.total.get(Quantity.CPU), run.isEstimate),
                    Runs::plus);
        }
    }

    /** A statement is counted over all its callers, and put down to the one that ran it most. */
    void reportRepeats(TimerId route, long wall, RepeatedStatements repeats) {
        long all = 0;
        for (Runs each : runs.values()) {
            all += each.single;
        }
        if (all >= RepeatedStatements.MANY) {
            sumsBy(key -> new Key(key.statement, null, key.spelling)).forEach((key, sum) -> {
                if (sum.single >= RepeatedStatements.MANY && sum.single > pagesLike(key.statement) + 1) {
                    repeats.add(
                            route, commonestCaller(key.statement, route), key.statement, sum.single, sum.wall, wall);
                }
            });
        }
    }

    /** Longest first. */
    List<SlowCall.Callee> byName() {
        return sumsBy(Key::statement).entrySet().stream()
                .map(each -> new SlowCall.Callee(
                        each.getKey().name(),
                        each.getValue().all,
                        each.getValue().wall,
                        each.getValue().cpu,
                        each.getValue().isEstimate))
                .sorted(Comparator.comparingLong(SlowCall.Callee::wall).reversed())
                .limit(LISTED)
                .toList();
    }

    /** A statement on the same tables that runs once for each page belongs to the paging, as a count of all rows does. */
    private long pagesLike(TimerId statement) {
        return runs.entrySet().stream()
                .filter(each -> each.getKey().spelling == RepeatedStatements.A_PAGE
                        && each.getKey().statement.name().equals(statement.name()))
                .mapToLong(each -> each.getValue().all)
                .sum();
    }

    private <K> Map<K, Runs> sumsBy(Function<Key, K> group) {
        Map<K, Runs> sums = new HashMap<>();
        runs.forEach((key, each) -> sums.merge(group.apply(key), each, Runs::plus));
        return sums;
    }

    private TimerId commonestCaller(TimerId statement, TimerId otherwise) {
        return runs.entrySet().stream()
                .filter(each -> each.getKey().statement.equals(statement))
                .max(Comparator.comparingLong(each -> each.getValue().single))
                .map(each -> each.getKey().caller)
                .orElse(otherwise);
    }
}
