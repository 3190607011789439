package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An earlier period of the same length to compare with: the one that ended ten minutes before, or the first after it that is fit. */
public record EarlierPeriod(History.Kept kept, List<NodeSnapshot> roots) {
    private static final Duration FURTHEST = Duration.ofMinutes(10);
    private static final Duration SHORTEST = Duration.ofSeconds(3);

    private static final int MOST_TRIED = 12;

    /** One in which the traffic only began is never fit, and one in which the compiler was busy only where there is no other. */
    public static @Nullable EarlierPeriod before(TimingRuntime running, History.Kept period) {
        History history = running.engine().history();
        Duration length = Duration.ofNanos(period.nanos());
        Duration room = Collections.min(List.of(history.length(), History.LONGEST))
                .minusNanos(period.ago())
                .minus(length);
        Duration furthest = Collections.min(List.of(FURTHEST, room));
        if (period.period().isAll() || length.compareTo(SHORTEST) < 0 || furthest.compareTo(length) < 0) {
            return null;
        }
        Duration step = Collections.max(List.of(SHORTEST, furthest.minus(length).dividedBy(MOST_TRIED)));
        History.Kept chosen = null;
        for (Duration earlier = furthest; earlier.compareTo(length) >= 0; earlier = earlier.minus(step)) {
            History.Kept kept = history.read(length, earlier.plusNanos(period.ago()), found -> found);
            if (kept == null || kept.to().isAfter(period.from()) || !beginsWithCalls(running.engine(), kept)) {
                continue;
            }
            if (!Load.of(running, kept, List.of()).isWarmingUp()) {
                chosen = kept;
                break;
            }
            chosen = chosen == null ? kept : chosen;
        }
        return chosen == null
                ? null
                : new EarlierPeriod(chosen, running.engine().tree(chosen.period()));
    }

    private static boolean beginsWithCalls(TimingEngine engine, History.Kept period) {
        Totals calls = engine.history().read(period.from(), period.from().plusMillis(1), first -> {
            Totals sum = new Totals();
            engine.forEachTallyByRoot(true, (root, tally) -> {
                if (!root.equals(Routes.ACTUATOR)) {
                    first.period().add(tally, sum);
                }
            });
            return sum;
        });
        return calls != null && calls.calls() > 0;
    }

    List<Facts.Rise> rises(TimingRuntime running, History.Kept period, List<NodeSnapshot> rootsNow) {
        Map<TimerId, NodeSnapshot> earlier = byTimer(roots);
        boolean wasWarmingUp = Load.of(running, kept, List.of()).isWarmingUp();
        return rootsNow.stream()
                .filter(root -> !root.id().equals(Routes.ACTUATOR))
                .map(root -> {
                    NodeSnapshot before = earlier.getOrDefault(root.id(), NodeSnapshot.alone(root.id(), new Totals()));
                    Change change = new Change(
                            root.id(),
                            new Change.Side(before.totals(), before.totalCpu(), (double) kept.nanos()),
                            new Change.Side(root.totals(), root.totalCpu(), (double) period.nanos()));
                    Map<String, Double> inside = new HashMap<>();
                    addSelf(root.children(), 1.0 / period.nanos(), inside);
                    addSelf(before.children(), -1.0 / kept.nanos(), inside);
                    return new Facts.Rise(
                            change,
                            inside.entrySet().stream()
                                    .max(Map.Entry.comparingByValue())
                                    .filter(most -> most.getValue() > change.rise() / 2)
                                    .map(Map.Entry::getKey)
                                    .orElse(null),
                            wasWarmingUp);
                })
                .toList();
    }

    public static Map<TimerId, NodeSnapshot> byTimer(List<NodeSnapshot> nodes) {
        return nodes.stream().collect(Collectors.toMap(NodeSnapshot::id, node -> node, (one, same) -> one));
    }

    private static void addSelf(List<NodeSnapshot> nodes, double weight, Map<String, Double> sums) {
        for (NodeSnapshot node : nodes) {
            sums.merge(node.id().name(), weight * Math.max(0, node.totals().selfCpu()), Double::sum);
            addSelf(node.children(), weight, sums);
        }
    }
}
