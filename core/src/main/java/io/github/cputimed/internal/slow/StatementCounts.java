package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The statements that one outermost call has run, by who ran them. */
final class StatementCounts {
    private static final int MOST = 128;
    private static final int LISTED = 16;

    /** Most calls run a few, so a list is cheaper than a table. */
    private final List<Runs> runs = new ArrayList<>(4);

    /** The runs of one statement in one spelling by one caller, or a sum of such. */
    private static final class Runs {
        final TimerId statement;
        final @Nullable TimerId caller;
        final int spelling;
        long lastBegan;
        long all;
        long single;
        long wall;
        long cpu;
        boolean isEstimate;

        Runs(TimerId statement, @Nullable TimerId caller, int spelling) {
            this.statement = statement;
            this.caller = caller;
            this.spelling = spelling;
        }

        void add(long more, long moreSingle, long moreWall, long moreCpu, boolean areEstimates) {
            all += more;
            single += moreSingle;
            wall += moreWall;
            cpu = cpu < 0 || moreCpu < 0 ? Usage.ABSENT : cpu + moreCpu;
            isEstimate |= areEstimates;
        }
    }

    /** A run is put down to the innermost call that was open at the run before too, which is the one with the loop. */
    @SuppressWarnings("ReferenceEquality") // Each statement's timer has one id.
    void add(TimerId statement, long began, LongFunction<@Nullable TimerId> callerSince, Entry run, int spelling) {
        Runs latest = null;
        for (Runs each : runs) {
            if (each.statement == statement && (latest == null || each.lastBegan - latest.lastBegan > 0)) {
                latest = each;
            }
        }
        TimerId caller = callerSince.apply(latest == null ? began : latest.lastBegan);
        Runs same = null;
        for (Runs each : runs) {
            if (each.statement == statement && each.spelling == spelling && Objects.equals(each.caller, caller)) {
                same = each;
            }
        }
        if (same == null && runs.size() < MOST) {
            same = new Runs(statement, caller, spelling);
            runs.add(same);
        }
        if (same != null) {
            same.lastBegan = began;
            same.add(1, spelling < 0 ? 0 : 1, run.wall, run.total.get(Quantity.CPU), run.isEstimate);
        }
    }

    /** A statement is counted over all its callers, and put down to the one that ran it most. */
    void reportRepeats(TimerId route, long wall, RepeatedStatements repeats) {
        long all = 0;
        for (Runs each : runs) {
            all += each.single;
        }
        if (all >= RepeatedStatements.MANY) {
            for (Runs sum : sumsBy(each -> List.of(each.statement, each.spelling))) {
                if (sum.single >= RepeatedStatements.MANY && sum.single > pagesLike(sum.statement) + 1) {
                    repeats.add(
                            route, commonestCaller(sum.statement, route), sum.statement, sum.single, sum.wall, wall);
                }
            }
        }
    }

    /** Longest first. */
    List<SlowCall.Callee> byName() {
        return sumsBy(each -> each.statement).stream()
                .map(sum -> new SlowCall.Callee(sum.statement.name(), sum.all, sum.wall, sum.cpu, sum.isEstimate))
                .sorted(Comparator.comparingLong(SlowCall.Callee::wall).reversed())
                .limit(LISTED)
                .toList();
    }

    /** A statement on the same tables that runs once for each page belongs to the paging, as a count of all rows does. */
    private long pagesLike(TimerId statement) {
        return runs.stream()
                .filter(each -> each.spelling == RepeatedStatements.A_PAGE
                        && each.statement.name().equals(statement.name()))
                .mapToLong(each -> each.all)
                .sum();
    }

    private Collection<Runs> sumsBy(Function<Runs, Object> group) {
        Map<Object, Runs> sums = new LinkedHashMap<>();
        runs.forEach(
                each -> sums.computeIfAbsent(group.apply(each), any -> new Runs(each.statement, null, each.spelling))
                        .add(each.all, each.single, each.wall, each.cpu, each.isEstimate));
        return sums.values();
    }

    private TimerId commonestCaller(TimerId statement, TimerId otherwise) {
        return runs.stream()
                .filter(each -> each.statement.equals(statement))
                .max(Comparator.comparingLong(each -> each.single))
                .map(each -> each.caller)
                .orElse(otherwise);
    }
}
