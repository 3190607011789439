package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.autoconfigure.internal.diagnosis.Load;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** For each kept stretch of history: the cores in use by the costliest outermost calls, and how calls fared. */
public final class TimelineView {
    private static final int NAMED = 6;

    /** The calls are the routes' if there are any routes, and else all outermost ones. */
    private record Slice(History.Kept kept, Load load, Map<TimerId, Long> roots, Totals calls) {}

    private TimelineView() {}

    public static Json json(TimingRuntime running) {
        Map<Tally, TimerId> rootOf = new HashMap<>();
        running.engine().forEachTallyByRoot(false, (root, tally) -> rootOf.put(tally, root));
        boolean anyRoute = rootOf.values().stream().anyMatch(root -> root.isRoute() && !root.equals(Routes.ACTUATOR));
        Set<Tally> ofCalls = new HashSet<>();
        running.engine().forEachTallyByRoot(true, (root, tally) -> {
            if (root.isRoute() == anyRoute && !root.equals(Routes.ACTUATOR)) {
                ofCalls.add(tally);
            }
        });
        List<Slice> slices = running.engine().history().readSlices((kept, parts) -> {
            Slice slice = new Slice(kept, Load.of(running, kept, List.of()), new HashMap<>(), new Totals());
            parts.forEach(counted -> counted.forEach((tally, totals) -> {
                TimerId root = rootOf.get(tally);
                if (root != null && totals.selfCpu() > 0) {
                    slice.roots.merge(root, totals.selfCpu(), Long::sum);
                }
                if (ofCalls.contains(tally)) {
                    slice.calls.add(totals);
                }
            }));
            return slice;
        });
        Map<TimerId, Long> all = new HashMap<>();
        slices.forEach(slice -> slice.roots.forEach((root, cpu) -> all.merge(root, cpu, Long::sum)));
        List<TimerId> named = all.entrySet().stream()
                .sorted(Map.Entry.<TimerId, Long>comparingByValue().reversed())
                .limit(NAMED)
                .map(Map.Entry::getKey)
                .toList();
        return Json.document()
                .with("now", running.engine().history().now().toString())
                .with("timers", named.stream().map(root -> new Json().id(root)).toList())
                .with(
                        "slices",
                        slices.stream().map(slice -> slice(slice, named)).toList());
    }

    private static Json slice(Slice slice, List<TimerId> named) {
        double length = (double) slice.kept.nanos();
        List<TimerId> present = named.stream().filter(slice.roots::containsKey).toList();
        long ofTheNamed = present.stream()
                .mapToLong(root -> slice.roots.getOrDefault(root, 0L))
                .sum();
        Summary wall = slice.calls.wall();
        return new Json()
                .span(slice.kept)
                .with("endedAt", slice.kept.to().toString())
                .seconds("ago", (double) slice.kept.ago())
                .seconds("period", length)
                .ratio("cores", slice.load.cores())
                .with(
                        "timers",
                        present.stream()
                                .map(root ->
                                        new Json().id(root).ratio("cores", slice.roots.getOrDefault(root, 0L) / length))
                                .toList())
                .ratio("rest", Math.max(0, slice.load.cores() - ofTheNamed / length))
                .ratio("gc", slice.load.gc())
                .with("calls", slice.calls.calls())
                .with("errors", slice.calls.errors())
                .seconds("latency", wall == null ? Double.NaN : wall.mean())
                .amount("open", slice.kept.mostOpen());
    }
}
