package io.github.cputimed.internal.history;

import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;

/** The kept slices in bounded memory. They are merged as they age, and where that is not enough the cheapest tallies are folded. */
final class Slices {
    static final Duration LONGEST = Duration.ofMinutes(15);

    /** A slice may be as long as this part of its age. */
    private static final int FINENESS = 8;

    private static final int MAX_TOTALS = 50_000;

    /** An edge that a reader has been shown is still there for so long, in case the reader asks to keep it. */
    private static final long GRACE = Duration.ofSeconds(10).toNanos();

    private static final int MOST_EDGES = 64;

    /** Newest first. */
    final List<Slice> all = new ArrayList<>();

    /** The tallies that are not of the kind {@link Folding#SUMMED}. */
    final Map<Tally, Folding> kinds = new WeakHashMap<>();

    /** For each tally that was folded, the times between which that happened. */
    private final IdentityHashMap<Tally, Between> gaps = new IdentityHashMap<>();

    /** The times across which nothing is merged. The one that was asked for longest ago comes first. */
    private final Set<Long> keptEdges = new LinkedHashSet<>();

    /** Further such times, each with the time until which that holds. */
    private final Map<Long, Long> heldEdges = new HashMap<>();

    private record Between(long start, long end) {}

    void add(Slice newest) {
        long now = newest.end;
        all.add(0, newest);
        all.removeIf(slice -> now - slice.end > LONGEST.toNanos());
        gaps.values().removeIf(gap -> now - gap.end > LONGEST.toNanos());
        merge(now);
        // Half of the room is left to the newest slices, which so stay whole for longest.
        int kept = all.stream().mapToInt(slice -> slice.counted.size()).sum();
        for (int i = all.size() - 1; i >= 0 && kept > MAX_TOTALS; i--) {
            kept -= fold(all.get(i), MAX_TOTALS / 2 / all.size());
        }
    }

    void keepEdgeUntil(long time, long until) {
        heldEdges.put(time, until);
    }

    void keepEdge(long time) {
        keptEdges.remove(time);
        keptEdges.add(time);
        if (keptEdges.size() > MOST_EDGES) {
            keptEdges.remove(keptEdges.iterator().next());
        }
        all.stream().filter(slice -> slice.start == time).forEach(slice -> slice.joinedAt = null);
    }

    /** Adds what the tally counted in these slices, which come newest first. */
    void sum(Tally tally, List<Slice> chosen, Totals sum) {
        for (Slice slice : chosen) {
            Totals counted = slice.counted.get(tally);
            if (counted != null) {
                sum.add(counted);
            }
        }
        Between gap = chosen.isEmpty() ? null : gaps.get(tally);
        if (gap != null && gap.start - chosen.get(0).end < 0 && gap.end - chosen.get(chosen.size() - 1).start > 0) {
            sum.markPartial();
        }
    }

    void clear() {
        all.clear();
        gaps.clear();
        keptEdges.clear();
    }

    private void merge(long now) {
        heldEdges.values().removeIf(until -> now - until > 0);
        long start = all.get(all.size() - 1).start;
        for (int i = all.size() - 2; i >= 0; i--) {
            Slice slice = all.get(i);
            if (slice.joinedAt == null
                    && !keptEdges.contains(slice.start)
                    && !heldEdges.containsKey(slice.start)
                    && (slice.end - start) * FINENESS <= now - slice.end) {
                slice.joinedAt = now;
            }
            if (slice.joinedAt == null) {
                start = slice.start;
            } else if (now - slice.joinedAt >= GRACE) {
                all.set(i, slice.mergedWith(all.remove(i + 1)));
            }
        }
    }

    /** Returns how many it folded. */
    private int fold(Slice slice, int most) {
        int before = slice.counted.size();
        if (before <= most) {
            return 0;
        }
        IdentityHashMap<Tally, Totals> kept = new IdentityHashMap<>(most);
        for (Tally tally : slice.dearestFirst()) {
            Totals totals = Objects.requireNonNull(slice.counted.get(tally));
            Folding kind = kinds.getOrDefault(tally, Folding.SUMMED);
            if (kept.size() < most || kind == Folding.NEVER) {
                kept.put(tally, totals);
                continue;
            }
            if (kind == Folding.SUMMED) {
                slice.folded.addSelf(totals);
            }
            gaps.merge(
                    tally,
                    new Between(slice.start, slice.end),
                    (one, other) -> new Between(
                            one.start - other.start < 0 ? one.start : other.start,
                            one.end - other.end > 0 ? one.end : other.end));
        }
        slice.counted = kept;
        return before - kept.size();
    }
}
