package io.github.cputimed.autoconfigure.internal.endpoint.page;

import io.github.cputimed.autoconfigure.internal.diagnosis.Change;
import io.github.cputimed.autoconfigure.internal.diagnosis.EarlierPeriod;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TreeView;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The nodes of the call tree that are wide enough to see, or lead to an opened row. The rest are summed below their callers. */
final class PageTree {
    /** Added to the weights inside the zoom, and of opened rows, so that those are kept first. */
    private static final double PREFERRED = 1;

    private final Wanted wanted;
    private final double nanos;
    private final @Nullable EarlierPeriod baseline;
    private final Map<NodeSnapshot, Double> weights = new HashMap<>();
    private final Map<NodeSnapshot, Long> walls = new HashMap<>();
    private final Set<NodeSnapshot> kept = new HashSet<>();

    private record Sums(double cpu, double wall, double allocation) {}

    PageTree(Wanted wanted, long nanos, @Nullable EarlierPeriod baseline) {
        this.wanted = wanted;
        this.nanos = (double) nanos;
        this.baseline = baseline;
    }

    List<Json> of(List<NodeSnapshot> roots) {
        List<NodeSnapshot> callersFirst = new ArrayList<>();
        Sums all = sums(roots);
        roots.forEach(root -> weigh(root, all, 0, 0, callersFirst));
        callersFirst.stream()
                .sorted(Comparator.comparingDouble(node -> -weights.getOrDefault(node, 0.0)))
                .limit(3L * wanted.rows())
                .forEach(kept::add);
        return nodes(roots, baseline == null ? List.of() : baseline.roots());
    }

    /** Whether any node was left out. */
    boolean wasCut() {
        return kept.size() < weights.size();
    }

    /** A caller weighs at least as much as its callees, and so is kept before them. The depth is -1 off the zoom's path. */
    private double weigh(
            NodeSnapshot node, Sums whole, double bonus, int depthOnThePath, List<NodeSnapshot> callersFirst) {
        callersFirst.add(node);
        boolean isOnThePath = depthOnThePath >= 0
                && depthOnThePath < wanted.zoom().size()
                && wanted.zoom().get(depthOnThePath).equals(Wanted.keyOf(node.id()));
        boolean isZoomed = isOnThePath && depthOnThePath == wanted.zoom().size() - 1;
        Sums own = sums(List.of(node));
        double weight = Math.max(
                        own.cpu / Math.max(1, whole.cpu),
                        Math.max(own.wall / Math.max(1, whole.wall), own.allocation / Math.max(1, whole.allocation)))
                + bonus
                + (isZoomed || (!wanted.opened().isEmpty() && wanted.opened().contains(Wanted.keyOf(node.id())))
                        ? 2 * PREFERRED
                        : 0);
        for (NodeSnapshot child : node.children()) {
            weight = Math.max(
                    weight,
                    weigh(
                            child,
                            isZoomed ? own : whole,
                            isZoomed ? PREFERRED : bonus,
                            isOnThePath ? depthOnThePath + 1 : -1,
                            callersFirst));
        }
        weights.put(node, weight);
        return weight;
    }

    private List<Json> nodes(List<NodeSnapshot> nodes, List<NodeSnapshot> earlier) {
        Map<TimerId, NodeSnapshot> before = EarlierPeriod.byTimer(earlier);
        List<Json> drawn = new ArrayList<>();
        for (NodeSnapshot node : nodes) {
            if (kept.contains(node)) {
                NodeSnapshot was = before.getOrDefault(node.id(), NodeSnapshot.alone(node.id(), new Totals()));
                drawn.add(TreeView.figures(node)
                        .with("key", Wanted.keyOf(node.id()))
                        .with("errors", node.totals().errors())
                        .ratio("rise", rise(node, was))
                        .with("children", nodes(node.children(), was.children())));
            }
        }
        List<NodeSnapshot> rest =
                nodes.stream().filter(node -> !kept.contains(node)).toList();
        if (!rest.isEmpty()) {
            Sums sums = sums(rest);
            drawn.add(new Json()
                    .with("key", "rest")
                    .with("name", rest.size() + " smaller")
                    .with("class", TimerId.OTHER)
                    .with(
                            "calls",
                            rest.stream()
                                    .mapToLong(node -> node.totals().calls())
                                    .sum())
                    .with("cpu", new Json().seconds("self", sums.cpu))
                    .with("wall", new Json().seconds("self", sums.wall))
                    .with("allocation", new Json().ratio("selfBytes", sums.allocation))
                    .with("children", List.of()));
        }
        return drawn;
    }

    /** In cores of self time. NaN where it is no more than chance. */
    private double rise(NodeSnapshot node, NodeSnapshot was) {
        Change change = baseline == null
                ? null
                : new Change(
                        node.id(),
                        new Change.Side(was.totals(), was.totals().selfCpu(), (double)
                                baseline.kept().nanos()),
                        new Change.Side(node.totals(), node.totals().selfCpu(), nanos));
        return change != null && change.isSignificant() ? change.rise() : Double.NaN;
    }

    private Sums sums(List<NodeSnapshot> nodes) {
        return new Sums(
                nodes.stream()
                        .mapToDouble(node -> (double) Math.max(0, node.totalCpu()))
                        .sum(),
                nodes.stream().mapToDouble(node -> (double) wallOf(node)).sum(),
                nodes.stream()
                        .mapToDouble(node -> (double) Math.max(0, node.total(Quantity.ALLOCATION)))
                        .sum());
    }

    /** As wide as its frame, in which callees that ran side by side lie end to end. */
    private long wallOf(NodeSnapshot node) {
        Long known = walls.get(node);
        if (known == null) {
            known = Math.max(0, node.selfWall())
                    + node.children().stream().mapToLong(this::wallOf).sum();
            walls.put(node, known);
        }
        return known;
    }
}
