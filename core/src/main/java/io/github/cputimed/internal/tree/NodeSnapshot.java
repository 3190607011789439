package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;

/** A snapshot of one node of the call tree. Figures that were not measured are {@link Usage#ABSENT}. */
public final class NodeSnapshot {
    private final TimerId id;
    private final Totals totals;
    private final double medianWall;
    private final List<NodeSnapshot> children;
    private final long[] withDescendants = new long[Quantity.ALL.size()];

    NodeSnapshot(TimerId id, Totals totals, double medianWall, List<NodeSnapshot> children) {
        this.id = id;
        this.totals = totals;
        this.medianWall = medianWall;
        this.children = children;
        for (Quantity quantity : Quantity.ALL) {
            long sum = totals.self(quantity);
            for (NodeSnapshot child : children) {
                sum = Totals.sumOfPresent(sum, child.total(quantity));
            }
            withDescendants[quantity.index()] = sum;
        }
    }

    /** For figures that have no place in the tree. */
    public static NodeSnapshot alone(TimerId id, Totals totals) {
        return new NodeSnapshot(id, totals, Double.NaN, List.of());
    }

    public TimerId id() {
        return id;
    }

    public Totals totals() {
        return totals;
    }

    /** NaN for methods, which keep no single times. */
    public double medianWall() {
        return medianWall;
    }

    public List<NodeSnapshot> children() {
        return children;
    }

    /** The sum of its own and its descendants' self figures, so that a flame graph adds up. */
    public long total(Quantity quantity) {
        return withDescendants[quantity.index()];
    }

    public long totalCpu() {
        return total(Quantity.CPU);
    }

    public long totalWall() {
        Summary wall = totals.wall();
        return wall == null ? Usage.ABSENT : wall.total();
    }

    /** Children that ran in parallel can take longer than their parent, which leaves it none. */
    public long selfWall() {
        long self = totalWall();
        if (self < 0) {
            return Usage.ABSENT;
        }
        for (NodeSnapshot child : children) {
            self -= Math.max(0, child.spannedWall());
        }
        return Math.max(0, self);
    }

    /** A part of a request stands still while the rest of the request runs inside it, but a timed filter in that part does not. */
    private long spannedWall() {
        return id.className().equals("request")
                ? Math.max(
                        totalWall(),
                        children.stream().mapToLong(NodeSnapshot::totalWall).sum())
                : totalWall();
    }
}
