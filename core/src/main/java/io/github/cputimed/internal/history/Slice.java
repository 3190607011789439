package io.github.cputimed.internal.history;

import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the tallies counted between two wall times, and the most calls that were seen open then, or -1. */
final class Slice {
    final long start;
    final long end;
    final int mostOpen;

    /** The self figures of the tallies that were folded. */
    final Totals folded = new Totals();

    IdentityHashMap<Tally, Totals> counted;

    /** Since when it has counted as one with the slice before it. */
    @Nullable
    Long joinedAt;

    Slice(long start, long end, int mostOpen, IdentityHashMap<Tally, Totals> counted) {
        this.start = start;
        this.end = end;
        this.mostOpen = mostOpen;
        this.counted = counted;
    }

    long middle() {
        return start + (end - start) / 2;
    }

    boolean holds(long time) {
        return time - start >= 0 && time - end < 0;
    }

    /** Both slices are used up. */
    Slice mergedWith(Slice older) {
        counted.forEach((tally, totals) ->
                older.counted.computeIfAbsent(tally, any -> new Totals()).add(totals));
        Slice both = new Slice(older.start, end, Math.max(mostOpen, older.mostOpen), older.counted);
        both.joinedAt = older.joinedAt;
        both.folded.add(folded);
        both.folded.add(older.folded);
        return both;
    }

    /** The tallies with the greatest share of the slice's CPU time, wall time or errors first. */
    List<Tally> dearestFirst() {
        Totals all = new Totals();
        counted.values().forEach(all::add);
        record Ranked(Tally tally, double share) {}
        return counted.entrySet().stream()
                .map(each -> new Ranked(
                        each.getKey(),
                        Math.max(
                                share(each.getValue().selfCpu(), all.selfCpu()),
                                Math.max(
                                        share(each.getValue().wallNanos(), all.wallNanos()),
                                        share(each.getValue().errors(), all.errors())))))
                .sorted(Comparator.comparingDouble(Ranked::share).reversed())
                .map(Ranked::tally)
                .toList();
    }

    private static double share(long part, long whole) {
        return part <= 0 ? 0 : (double) part / whole;
    }
}
