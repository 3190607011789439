package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Reservoir;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A timer at one place in the call tree. */
public final class TreeNode implements TreePosition {
    /** Null for the root, and for the {@code other} node that takes in whatever the limits keep out. */
    private final @Nullable CallTimer timer;

    private final int depth;
    private final Limits limits;
    private final Tally ofOwner = new Tally();
    private final Tally ofOthers = new Tally();
    private final @Nullable Reservoir walls;
    private final Map<CallTimer, TreeNode> children = new ConcurrentHashMap<>(2);
    private volatile @Nullable OwnedTallies owner;
    private volatile @Nullable TreeNode other;
    private @Nullable StepStatistics sample;

    /** Many nodes have one child, and a table costs several cache misses. */
    private volatile @Nullable TreeNode first;

    private TreeNode(@Nullable CallTimer timer, int depth, Limits limits) {
        this.timer = timer;
        this.depth = depth;
        this.limits = limits;
        this.walls = timer != null && timer.id().isSection() ? new Reservoir() : null;
    }

    public static TreeNode root(Limits limits) {
        return new TreeNode(null, 0, limits);
    }

    @Override
    public boolean isOther() {
        return timer == null && depth > 0;
    }

    @Override
    public @Nullable StepStatistics sample() {
        if (sample == null && timer != null && timer.maySample()) {
            sample = new StepStatistics();
        }
        return sample;
    }

    /** Keeps the nodes, which open calls still point to. */
    public void reset() {
        ofOwner.reset();
        ofOthers.reset();
        if (walls != null) {
            walls.reset();
        }
        allChildren().forEach(TreeNode::reset);
    }

    public List<NodeSnapshot> snapshotChildren(Period period) {
        if (children.isEmpty() && other == null) {
            return List.of();
        }
        return allChildren()
                .map(child -> child.snapshot(period))
                .filter(tree -> !tree.totals().isEmpty() || !tree.children().isEmpty())
                .sorted(TreeNode::hottestFirst)
                .toList();
    }

    public void forEachTally(Consumer<Tally> visitor) {
        visitor.accept(ofOwner);
        visitor.accept(ofOthers);
        allChildren().forEach(child -> child.forEachTally(visitor));
    }

    /** Visits the tallies of each branch, or only those of its top, with the timer at its top. */
    public void forEachTallyByChild(boolean onlyTheTop, BiConsumer<TimerId, Tally> visitor) {
        allChildren().forEach(child -> {
            Consumer<Tally> each =
                    tally -> visitor.accept(child.timer == null ? TimerId.OVERFLOW : child.timer.id(), tally);
            if (onlyTheTop) {
                List.of(child.ofOwner, child.ofOthers).forEach(each);
            } else {
                child.forEachTally(each);
            }
        });
    }

    @Override
    public TreeNode child(@Nullable CallTimer callee) {
        if (callee == null) {
            return isOther() ? this : foldedBy(limits.treeNodes);
        }
        TreeNode child = first;
        if (child != null && child.timer == callee) {
            return child;
        }
        child = children.get(callee);
        return child != null ? child : addChild(callee);
    }

    /** The first series to ask becomes the owner, and gets among its tallies the one that {@link #addForOwner} adds to. */
    public boolean isOwnedBy(OwnedTallies series) {
        OwnedTallies known = owner;
        return (known != null || timer == null ? known : claim(series)) == series;
    }

    public void addForOwner(Entry entry) {
        ofOwner.add(entry);
        addToMedian(entry);
    }

    @Override
    public void add(Totals calls) {
        ofOthers.add(calls);
    }

    @Override
    public void add(Entry entry, boolean nestedInItself) {
        long wall = entry.wall;
        if (nestedInItself) {
            entry.wall = 0;
        }
        ofOthers.add(entry);
        entry.wall = wall;
        addToMedian(entry);
    }

    private void addToMedian(Entry entry) {
        if (walls != null && entry.isCall) {
            walls.add(entry.wall);
        }
    }

    private synchronized OwnedTallies claim(OwnedTallies series) {
        OwnedTallies known = owner;
        if (known != null) {
            return known;
        }
        series.add(ofOwner);
        owner = series;
        return series;
    }

    private static int hottestFirst(NodeSnapshot a, NodeSnapshot b) {
        int order = Long.compare(b.totalCpu(), a.totalCpu());
        return order != 0 ? order : a.id().name().compareTo(b.id().name());
    }

    private NodeSnapshot snapshot(Period period) {
        Totals totals = new Totals();
        period.add(ofOwner, totals);
        period.add(ofOthers, totals);
        return new NodeSnapshot(
                timer == null ? TimerId.OVERFLOW : timer.id(),
                totals,
                walls == null || !period.isAll() ? Double.NaN : walls.median(),
                snapshotChildren(period));
    }

    private Stream<TreeNode> allChildren() {
        return Stream.concat(children.values().stream(), Stream.ofNullable(other));
    }

    private TreeNode addChild(CallTimer callee) {
        if (isOther()) {
            return this;
        }
        if (depth >= limits.treeDepth.max()) {
            return foldedBy(limits.treeDepth);
        }
        TreeNode child = OverflowSafe.computeUnlessRefused(
                children, callee, key -> limits.treeNodes.tryTake() ? new TreeNode(key, depth + 1, limits) : null);
        if (first == null) {
            first = child;
        }
        return child != null ? child : foldedBy(limits.treeNodes);
    }

    private TreeNode foldedBy(Limit limit) {
        limit.fold();
        TreeNode existing = other;
        return existing != null ? existing : addOther();
    }

    private synchronized TreeNode addOther() {
        TreeNode node = other;
        if (node == null) {
            node = new TreeNode(null, depth + 1, limits);
            other = node;
        }
        return node;
    }
}
