package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.stats.Reservoir;
import io.github.cputimed.internal.stats.Sample;
import io.github.cputimed.internal.stats.Tally;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A timer at one place in the call tree. */
final class Node {

    /** Null for the root, and for the {@code other} node that takes in whatever the limits keep out. */
    final @Nullable CallTimer timer;

    private final int depth;
    private final Tally tally = new Tally();
    private final @Nullable Reservoir walls;
    private final Map<CallTimer, Node> children = new ConcurrentHashMap<>(2);
    private volatile @Nullable Node other;

    Node() {
        this(null, 0);
    }

    private Node(@Nullable CallTimer timer, int depth) {
        this.timer = timer;
        this.depth = depth;
        this.walls = timer != null && timer.id().isSection() ? new Reservoir() : null;
    }

    Node child(CallTimer callee) {
        Node child = depth == 0 ? callee.rootNode : children.get(callee);
        return child != null ? child : addChild(callee);
    }

    /** A call nested in an {@code other} node stays in that node, whose wall time already covers it. */
    void record(Sample sample, boolean nestedInItself) {
        long wall = sample.wall;
        if (nestedInItself) {
            sample.wall = 0;
        }
        tally.add(sample);
        sample.wall = wall;
        if (walls != null && sample.isCall) {
            walls.add(wall);
        }
    }

    boolean isOther() {
        return timer == null && depth > 0;
    }

    /** Keeps the nodes, which open calls still point to. */
    void reset() {
        tally.reset();
        if (walls != null) {
            walls.reset();
        }
        allChildren().forEach(Node::reset);
    }

    List<CallTree> snapshotChildren() {
        if (children.isEmpty() && other == null) {
            return List.of();
        }
        return allChildren()
                .map(Node::snapshot)
                .filter(tree -> !tree.totals().isEmpty() || !tree.children().isEmpty())
                .sorted(Node::hottestFirst)
                .toList();
    }

    private static int hottestFirst(CallTree a, CallTree b) {
        int order = Long.compare(b.totalCpu(), a.totalCpu());
        return order != 0 ? order : a.id().name().compareTo(b.id().name());
    }

    private CallTree snapshot() {
        return CallTree.of(
                timer == null ? TimerId.OVERFLOW : timer.id(),
                tally.snapshot(),
                walls == null ? Double.NaN : walls.median(),
                snapshotChildren());
    }

    private Stream<Node> allChildren() {
        return Stream.concat(children.values().stream(), Stream.ofNullable(other));
    }

    private Node addChild(CallTimer callee) {
        Limits limits = callee.ledger.limits();
        if (isOther()) {
            return this;
        }
        if (depth >= limits.treeDepth.max()) {
            return foldedBy(limits.treeDepth);
        }
        Node child = children.computeIfAbsent(
                callee, key -> limits.treeNodes.tryTake(limits.treeNodesUsed) ? new Node(key, depth + 1) : null);
        if (child == null) {
            return foldedBy(limits.treeNodes);
        }
        if (depth == 0) {
            callee.rootNode = child;
        }
        return child;
    }

    private Node foldedBy(Limit limit) {
        limit.fold();
        Node existing = other;
        return existing != null ? existing : addOther();
    }

    private synchronized Node addOther() {
        Node node = other;
        if (node == null) {
            node = new Node(null, depth + 1);
            other = node;
        }
        return node;
    }
}
