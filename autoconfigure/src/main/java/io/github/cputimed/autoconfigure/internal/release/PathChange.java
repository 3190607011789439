package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call path in two releases. A rise is for one request.
 *
 * @param caller null for a route or job
 * @param machine what a rise leaves out
 */
record PathChange(
        TimerId id, @Nullable PathChange caller, PathInARelease before, PathInARelease after, Machine machine) {

    /** Half a call, so that one more for each request is found, and one in a few is not. */
    static final double A_CALL = 0.5;

    private static final int FEWEST_CALLS = 50;

    List<PathChange> callees() {
        return Stream.concat(after.overTime().children.keySet().stream(), before.overTime().children.keySet().stream())
                .distinct()
                .map(callee -> new PathChange(callee, this, before.callee(callee), after.callee(callee), machine))
                .toList();
    }

    /** Itself and all below it, callers first. */
    Stream<PathChange> all() {
        return Stream.concat(Stream.of(this), callees().stream().flatMap(PathChange::all));
    }

    /** What it would be now if the code had not changed. */
    double expected(Figure figure) {
        return switch (figure) {
            case SELF_CPU -> machine.at(id).factor() * before.mean(figure);
            case CPU ->
                before.overTime()
                                .all()
                                .mapToDouble(path -> machine.at(path.id).factor() * path.sum(Figure.SELF_CPU))
                                .sum()
                        / before.requests();
            default -> before.mean(figure);
        };
    }

    double rise(Figure figure) {
        return after.mean(figure) - expected(figure);
    }

    /** The standard error of the rise. */
    double error(Figure figure) {
        return Math.sqrt(after.variance(figure) + before.variance(figure));
    }

    /** The standard deviation of its own CPU time from one process to the next. */
    double luck() {
        return machine.at(id).scatter() * expected(Figure.SELF_CPU);
    }

    /** Whether it has had enough calls in both releases, and as many for each request. */
    boolean isCalledAsBefore() {
        return Stream.of(before, after)
                        .allMatch(path ->
                                path.overTime().sum(Figure.CALLS) >= FEWEST_CALLS && path.mean(Figure.SELF_CPU) > 0)
                && Math.abs(rise(Figure.CALLS)) < 0.05 * before.mean(Figure.CALLS);
    }

    boolean isNew() {
        return before.overTime().sum(Figure.CALLS) == 0;
    }

    boolean isAStatement() {
        return id.className().equals(TimerId.SQL)
                && !List.of("commit", "rollback").contains(id.method());
    }

    /** Where the number of calls depends on the data, it must have changed by a fifth too. */
    boolean hasOtherCalls(double standardErrors) {
        double least = before.hasFixedCalls() && after.hasFixedCalls() ? 0 : before.mean(Figure.CALLS) / 5;
        return Math.abs(rise(Figure.CALLS)) >= Math.max(A_CALL, Math.max(least, standardErrors * error(Figure.CALLS)));
    }
}
