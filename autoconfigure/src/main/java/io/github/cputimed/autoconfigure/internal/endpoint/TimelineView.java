package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The cores in use in each kept slice of history, divided among the costliest outermost calls and the rest. */
final class TimelineView {
    private static final int NAMED = 6;

    /** The process's CPU time is negative where it is not known. */
    private record Slice(History.Kept kept, long process, Map<TimerId, Long> roots) {}

    private TimelineView() {}

    static Json json(TimingRuntime running) {
        running.refresh();
        Map<Tally, TimerId> rootOf = new HashMap<>();
        running.engine().forEachTallyByRoot((root, tally) -> rootOf.put(tally, root));
        List<Slice> slices = running.engine().history().readSlices((kept, counted) -> {
            Map<TimerId, Long> roots = new HashMap<>();
            counted.forEach((tally, totals) -> {
                TimerId root = rootOf.get(tally);
                if (root != null && totals.selfCpu() > 0) {
                    roots.merge(root, totals.selfCpu(), Long::sum);
                }
            });
            long process = running.pools().used(kept.period()).values().stream()
                    .mapToLong(Long::longValue)
                    .sum();
            return new Slice(kept, running.pools().isComplete() ? process : Usage.ABSENT, roots);
        });
        Map<TimerId, Long> all = new HashMap<>();
        slices.forEach(slice -> slice.roots.forEach((root, cpu) -> all.merge(root, cpu, Long::sum)));
        List<TimerId> named = all.entrySet().stream()
                .sorted(Map.Entry.<TimerId, Long>comparingByValue().reversed())
                .limit(NAMED)
                .map(Map.Entry::getKey)
                .toList();
        Instant now = Instant.now();
        return Json.document()
                .with("now", now.toString())
                .with("timers", named.stream().map(root -> new Json().id(root)).toList())
                .with(
                        "slices",
                        slices.stream().map(slice -> slice(slice, named, now)).toList());
    }

    private static Json slice(Slice slice, List<TimerId> named, Instant now) {
        double length = (double) slice.kept.nanos();
        List<TimerId> present = named.stream().filter(slice.roots::containsKey).toList();
        long ofTheNamed = present.stream()
                .mapToLong(root -> slice.roots.getOrDefault(root, 0L))
                .sum();
        return new Json()
                .with("endedAt", now.minusNanos(slice.kept.ago()).toString())
                .seconds("ago", (double) slice.kept.ago())
                .seconds("period", length)
                .ratio("cores", slice.process < 0 ? Double.NaN : slice.process / length)
                .with(
                        "timers",
                        present.stream()
                                .map(root ->
                                        new Json().id(root).ratio("cores", slice.roots.getOrDefault(root, 0L) / length))
                                .toList())
                .ratio("rest", slice.process < 0 ? Double.NaN : Math.max(0, slice.process - ofTheNamed) / length);
    }
}
