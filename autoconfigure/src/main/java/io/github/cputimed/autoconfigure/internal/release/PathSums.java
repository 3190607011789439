package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call path's figures, summed over slices of time. Beside each sum it has those that give its spread: of the squares, and of the products
 * with the number of requests in the same slice. The path above all routes and jobs has only children.
 */
final class PathSums {
    static final int FOR_EACH_FIGURE = 3;
    static final int NUMBERS = FOR_EACH_FIGURE * Figure.values().length;

    /** For a path that a release does not have. */
    static final PathSums NONE = top();

    final TimerId id;
    final double[] numbers = new double[NUMBERS];
    final Map<TimerId, PathSums> children = new LinkedHashMap<>(2);

    /** In how many slices it has had calls. */
    long slices;

    PathSums(TimerId id) {
        this.id = id;
    }

    static PathSums top() {
        return new PathSums(TimerId.OVERFLOW);
    }

    /** With the plain sums alone. */
    static PathSums of(TimerId id, List<NodeSnapshot> callees) {
        PathSums path = new PathSums(id);
        for (NodeSnapshot node : callees) {
            PathSums child = of(node.id(), node.children());
            child.set(Figure.CALLS, node.totals().calls());
            child.set(Figure.SELF_CPU, node.totals().selfCpu());
            child.set(Figure.CPU, node.totalCpu());
            child.set(Figure.WALL, node.totalWall());
            child.set(Figure.ALLOCATION, node.total(Quantity.ALLOCATION));
            child.set(Figure.CALLS_WITH_CPU, node.totals().callsWith(Quantity.CPU));
            child.set(Figure.SQUARED_CPU, squaresOf(node.totals().cpu()));
            path.children.put(node.id(), child);
        }
        return path;
    }

    double sum(Figure figure) {
        return numbers[FOR_EACH_FIGURE * figure.column];
    }

    double squares(Figure figure) {
        return numbers[FOR_EACH_FIGURE * figure.column + 1];
    }

    double products(Figure figure) {
        return numbers[FOR_EACH_FIGURE * figure.column + 2];
    }

    PathSums child(TimerId callee) {
        return children.getOrDefault(callee, NONE);
    }

    /** Itself and all below it, callers first. */
    Stream<PathSums> all() {
        return Stream.concat(Stream.of(this), children.values().stream().flatMap(PathSums::all));
    }

    /** Takes in other slices of the same path. */
    PathSums add(PathSums other) {
        slices += other.slices;
        for (int i = 0; i < NUMBERS; i++) {
            numbers[i] += other.numbers[i];
        }
        other.children.forEach((callee, sums) ->
                children.computeIfAbsent(callee, PathSums::new).add(sums));
        return this;
    }

    /** For the path above all others: what it has gained since, as one slice. */
    PathSums sliceSince(PathSums earlier) {
        PathSums slice = top();
        children.forEach((route, sums) -> sums.addSliceTo(
                slice,
                earlier.child(route),
                sums.sum(Figure.CALLS) - earlier.child(route).sum(Figure.CALLS)));
        return slice;
    }

    private void addSliceTo(PathSums caller, PathSums earlier, double requests) {
        PathSums slice = new PathSums(id);
        for (Figure figure : Figure.values()) {
            double gained = Math.max(0, sum(figure) - earlier.sum(figure));
            int at = FOR_EACH_FIGURE * figure.column;
            slice.numbers[at] = gained;
            slice.numbers[at + 1] = gained * gained;
            slice.numbers[at + 2] = gained * requests;
        }
        children.forEach((callee, sums) -> sums.addSliceTo(slice, earlier.child(callee), requests));
        slice.slices = slice.sum(Figure.CALLS) > 0 ? 1 : 0;
        if (slice.slices > 0 || slice.sum(Figure.CPU) > 0 || !slice.children.isEmpty()) {
            caller.children.put(id, slice);
        }
    }

    private static double squaresOf(@Nullable Summary cpu) {
        return cpu == null
                ? 0
                : cpu.total() * cpu.mean() + (cpu.count() < 2 ? 0 : Math.pow(cpu.deviation(), 2) * (cpu.count() - 1));
    }

    private void set(Figure figure, long amount) {
        set(figure, (double) amount);
    }

    private void set(Figure figure, double amount) {
        numbers[FOR_EACH_FIGURE * figure.column] = Math.max(0, amount);
    }
}
