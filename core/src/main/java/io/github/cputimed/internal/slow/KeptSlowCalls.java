package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The slow calls that are listed. When it is full, the timer with the most calls gives up its oldest. The longest, the first of a
 * flood and the failed are spared, each for a fifth of the places.
 */
final class KeptSlowCalls {
    private static final Duration QUIET = Duration.ofMinutes(1);
    /** After so long a call no longer counts among the longest, or it would keep its place for good. */
    private static final Duration RECENT = Duration.ofMinutes(15);

    private final int capacity;
    /** Newest first. */
    private final List<SlowTrace> listed = new ArrayList<>();

    /** For each second, how many of the calls that ended in it were dropped. */
    private final NavigableMap<Long, Long> gaps = new TreeMap<>();

    private long droppedEver;

    KeptSlowCalls(int capacity) {
        this.capacity = capacity;
    }

    List<SlowTrace> all() {
        return listed;
    }

    void add(SlowTrace trace) {
        Instant now = Instant.now();
        trace.isFirst |= listed.stream()
                .noneMatch(other -> other.call().id().equals(trace.call().id())
                        && other.listedAt.plus(QUIET).isAfter(now));
        trace.listedAt = now;
        listed.add(0, trace);
        if (listed.size() > capacity) {
            SlowTrace victim = victim(now);
            listed.remove(victim);
            Stream.ofNullable(victim.call().endedAt()).forEach(this::noteGap);
        }
    }

    /** About how many of the calls that ended in the span are not listed. */
    long dropped(Instant from, Instant to) {
        return from.equals(Instant.MIN)
                ? droppedEver
                : gaps.subMap(from.getEpochSecond(), true, to.getEpochSecond(), true).values().stream()
                        .mapToLong(Long::longValue)
                        .sum();
    }

    void clear() {
        listed.clear();
        gaps.clear();
        droppedEver = 0;
    }

    private SlowTrace victim(Instant now) {
        Set<SlowTrace> spared = new HashSet<>(listed.subList(0, 1));
        Set<List<Object>> failures = new HashSet<>();
        Stream.of(
                        listed.stream()
                                .filter(each -> each.listedAt.plus(RECENT).isAfter(now))
                                .sorted(Comparator.comparingLong(
                                        each -> -each.call().wall())),
                        listed.stream().filter(each -> each.isFirst),
                        listed.stream()
                                .filter(each -> each.call().hasFailed()
                                        && failures.add(List.of(
                                                each.call().id(),
                                                String.valueOf(each.call().exception())))))
                .forEach(worst -> worst.limit(capacity / 5).forEach(spared::add));
        Map<TimerId, Long> crowds = listed.stream()
                .collect(Collectors.groupingBy(each -> each.call().id(), Collectors.counting()));
        ToLongFunction<SlowTrace> crowd = each ->
                2 * crowds.getOrDefault(each.call().id(), 0L) - (each.call().hasFailed() ? 1 : 0);
        return listed.stream()
                .filter(each -> !spared.contains(each))
                .reduce((newer, older) -> crowd.applyAsLong(older) >= crowd.applyAsLong(newer) ? older : newer)
                .orElseThrow();
    }

    private void noteGap(Instant endedAt) {
        droppedEver++;
        gaps.merge(endedAt.getEpochSecond(), 1L, Long::sum);
        // The oldest slice of the history may begin a little before that.
        gaps.headMap(gaps.lastKey() - 2 * History.LONGEST.toSeconds()).clear();
    }
}
