package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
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

/** An earlier period of the same length to compare with: the one that ended ten minutes before, or as long before as is kept. */
public record Baseline(History.Kept kept, List<NodeSnapshot> roots) {
    private static final Duration FURTHEST = Duration.ofMinutes(10);
    private static final Duration SHORTEST = Duration.ofSeconds(3);

    /** Null where none is kept, or nothing was called then. */
    public static @Nullable Baseline before(TimingRuntime running, History.Kept period) {
        History history = running.engine().history();
        Duration length = Duration.ofNanos(period.nanos());
        Duration room = Collections.min(List.of(history.length(), History.LONGEST))
                .minusNanos(period.ago())
                .minus(length);
        Duration earlier = Collections.min(List.of(FURTHEST, room));
        if (period.period().isAll() || length.compareTo(SHORTEST) < 0 || earlier.compareTo(length) < 0) {
            return null;
        }
        Baseline found = history.read(
                length,
                earlier.plusNanos(period.ago()),
                kept -> new Baseline(kept, running.engine().tree(kept.period())));
        return found != null
                        && !found.kept.to().isAfter(period.from())
                        && found.roots.stream()
                                .anyMatch(root -> root.totals().calls() > 0
                                        && !root.id().name().equals("actuator"))
                ? found
                : null;
    }

    List<Facts.Rise> rises(TimingRuntime running, History.Kept period, List<NodeSnapshot> rootsNow) {
        Map<TimerId, NodeSnapshot> earlier = byTimer(roots);
        boolean wasWarmingUp = Load.of(running, kept, List.of()).isWarmingUp();
        return rootsNow.stream()
                .filter(root -> !root.id().name().equals("actuator"))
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
