package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.release.RouteChange.Cause;
import io.github.cputimed.autoconfigure.internal.release.RouteChange.Pair;
import io.github.cputimed.autoconfigure.internal.release.RouteChange.Verdict;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a route its verdict. What is free of noise is asked first: statements, then calls, then allocation, and CPU time last. */
final class RouteJudge {
    private static final int FEWEST_REQUESTS = 50;
    private static final double LEAST_CPU_RISE = 0.08;
    private static final double LEAST_ALLOCATION_RISE = 0.15;
    private static final double LEAST_BYTES = 1_000;

    /** A rise that no single path accounts for must be this large, and must show without the machine's factor too. */
    private static final double LEAST_SPREAD_OUT_RISE = 0.25;

    /** A route is not called the same while a change of this size could hide in its noise. */
    private static final double LARGEST_DOUBT = 0.25;

    private static final double SCATTERS = 3;

    /** HotSpot optimises a method by its 15,000th call. */
    private static final int COMPILED = 15_000;

    /** Code that is not optimised yet takes at least so many times as long. */
    private static final double COLD = 1.2;

    private static final int FEWEST_METHODS = 3;

    private final double standardErrors;

    private final boolean timesTheSame;
    private final boolean timesSql;

    /** Where other things are timed than before, the number of calls says nothing. */
    RouteJudge(int routes, boolean timesTheSame, boolean timesSql) {
        this.timesSql = timesSql;
        // A normal tail is below exp(-z²/2), so by chance no route passes this in more than one comparison of a
        // hundred.
        this.standardErrors = Math.sqrt(2 * Math.log(100.0 * Math.max(1, routes)));
        this.timesTheSame = timesTheSame;
    }

    private record Change(Figure lead, double rise, Cause cause) {}

    RouteChange judge(PathChange route, double requestsASecond) {
        PathInARelease before = route.before();
        PathInARelease after = route.after();
        boolean hasCpu = before.hasCpuTime() && after.hasCpuTime();
        boolean hasEnough = Math.min(before.requests(), after.requests()) >= FEWEST_REQUESTS;
        List<PathChange> paths = route.all().toList();
        boolean mayBeCold = hasCpu && mayBeCold(route, paths);
        Change cpu = hasEnough && hasCpu && !mayBeCold ? inCpu(route) : null;
        Change found = hasEnough ? decisive(paths, hasCpu, mayBeCold ? null : inAllocation(route), cpu) : null;
        boolean isTooEarly = found != null && found.lead == Figure.CPU && isTooEarlyFor(found.rise, route);
        Change change = isTooEarly ? null : found;
        boolean isInDoubt = !hasEnough
                || mayBeCold
                || isTooEarly
                || (hasCpu && standardErrors * route.error(Figure.CPU) > LARGEST_DOUBT * route.expected(Figure.CPU));
        List<PathChange> statements =
                paths.stream().filter(PathChange::isAStatement).toList();
        return new RouteChange(
                route.id(),
                change != null
                        ? change.rise > 0 ? Verdict.DEARER : Verdict.CHEAPER
                        : isInDoubt ? Verdict.UNKNOWN : Verdict.SAME,
                change == null ? null : change.lead,
                new Pair(before.requests(), after.requests()),
                new Pair(
                        statementsOf(statements.stream().map(PathChange::before).toList(), before),
                        statementsOf(statements.stream().map(PathChange::after).toList(), after)),
                new Pair(ifMeasured(before.mean(Figure.ALLOCATION)), ifMeasured(after.mean(Figure.ALLOCATION))),
                new Pair(
                        before.hasCpuTime() ? before.mean(Figure.CPU) : Double.NaN,
                        after.hasCpuTime() ? after.mean(Figure.CPU) : Double.NaN),
                hasCpu && hasEnough ? route.rise(Figure.CPU) / route.expected(Figure.CPU) : Double.NaN,
                cpu != null && !isTooEarly,
                hasCpu && hasEnough ? route.rise(Figure.CPU) * requestsASecond / 1e9 : Double.NaN,
                change == null ? null : change.cause);
    }

    /**
     * Whether its own CPU time has changed by more than noise and the compiler's luck. A tight loop does not feel a busier machine, so
     * one that takes as long as before is unchanged, whatever the others did.
     */
    boolean standsOut(PathChange path) {
        double before = path.before().mean(Figure.SELF_CPU);
        return Math.abs(path.after().mean(Figure.SELF_CPU) - before) > LEAST_CPU_RISE * before
                && Math.abs(path.rise(Figure.SELF_CPU))
                        > Math.max(
                                MachineFactor.CACHE_LUCK,
                                SCATTERS * Math.hypot(path.luck(), path.error(Figure.SELF_CPU)));
    }

    /** Whatever has risen outranks whatever has fallen, but for calls that have bought a saving. */
    private @Nullable Change decisive(
            List<PathChange> paths, boolean hasCpu, @Nullable Change allocation, @Nullable Change cpu) {
        Change statements = timesTheSame ? inCalls(paths, PathChange::isAStatement) : null;
        boolean hasSaved = (statements != null && statements.rise < 0) || (cpu != null && cpu.rise < 0);
        Change calls = timesTheSame ? inCalls(paths, path -> !hasCpu || !hasOnlyMoved(path)) : null;
        return Stream.of(statements, calls != null && calls.rise > 0 && hasSaved ? null : calls, allocation, cpu)
                .filter(Objects::nonNull)
                .min(Comparator.comparing(change -> change.rise < 0))
                .orElse(null);
    }

    private @Nullable Change inCalls(List<PathChange> paths, Predicate<PathChange> counts) {
        List<PathChange> changed = paths.stream()
                .filter(path -> path.hasOtherCalls(standardErrors) && counts.test(path))
                .toList();
        double rise =
                changed.stream().mapToDouble(path -> path.rise(Figure.CALLS)).sum();
        // A call that has gone from one caller to another has risen at one place only.
        Map<TimerId, Double> ofTimers = changed.stream()
                .collect(Collectors.groupingBy(
                        PathChange::id, Collectors.summingDouble(path -> path.rise(Figure.CALLS))));
        Predicate<PathChange> isSuspect = path -> path.hasOtherCalls(standardErrors)
                && path.rise(Figure.CALLS) * rise > 0
                && ofTimers.getOrDefault(path.id(), 0.0) * Math.signum(rise) >= PathChange.A_CALL;
        return Math.abs(rise) < PathChange.A_CALL
                ? null
                : changed.stream()
                        .filter(path ->
                                isSuspect.test(path) && (path.caller() == null || !isSuspect.test(path.caller())))
                        .max(Comparator.comparingDouble(path -> Math.abs(path.rise(Figure.WALL))))
                        .map(path -> new Change(Figure.CALLS, rise, causeAt(path, Cause.Kind.CALLS)))
                        .orElse(null);
    }

    /** Whether a call has come or gone without its caller's CPU time going along, as when a method is split or inlined. */
    private boolean hasOnlyMoved(PathChange path) {
        PathChange caller = path.caller();
        double own = Math.abs(path.rise(Figure.CPU));
        return caller != null
                && (path.isNew() || path.after().mean(Figure.CALLS) == 0)
                && (hasOnlyMoved(caller)
                        || Math.signum(path.rise(Figure.CPU)) * caller.rise(Figure.CPU)
                                < Math.min(own / 2, own - 2 * caller.error(Figure.CPU)));
    }

    private @Nullable Change inAllocation(PathChange route) {
        double rise = route.rise(Figure.ALLOCATION);
        double least = Math.max(
                LEAST_BYTES,
                Math.max(
                        LEAST_ALLOCATION_RISE * route.expected(Figure.ALLOCATION),
                        standardErrors * route.error(Figure.ALLOCATION)));
        return route.before().mean(Figure.ALLOCATION) > 0
                        && route.after().mean(Figure.ALLOCATION) > 0
                        && Math.abs(rise) > least
                ? new Change(
                        Figure.ALLOCATION,
                        rise,
                        deepest(route, Figure.ALLOCATION, path -> path.rise(Figure.ALLOCATION), rise))
                : null;
    }

    private @Nullable Change inCpu(PathChange route) {
        double rise = route.rise(Figure.CPU);
        double share = Math.abs(rise) / route.expected(Figure.CPU);
        ToDoubleFunction<PathChange> thatStandsOut = path -> path.all()
                .filter(this::standsOut)
                .mapToDouble(each -> each.rise(Figure.SELF_CPU))
                .sum();
        // A method that stands out is judged by its own noise. The route must follow it half the way, or the work has
        // only moved.
        double accounted = thatStandsOut.applyAsDouble(route) * Math.signum(rise) / route.expected(Figure.CPU);
        boolean isAccountedFor = accounted >= LEAST_CPU_RISE && share >= accounted / 2;
        double luck = Math.sqrt(route.all()
                        .mapToDouble(path -> path.luck() * path.luck())
                        .sum())
                / route.expected(Figure.CPU);
        double asMeasured = route.after().mean(Figure.CPU) / route.before().mean(Figure.CPU) - 1;
        boolean isReal = isAccountedFor
                || (asMeasured * Math.signum(rise) > LEAST_CPU_RISE
                        && Math.abs(rise) > standardErrors * route.error(Figure.CPU)
                        && share > Math.max(LEAST_SPREAD_OUT_RISE, standardErrors * luck));
        return isReal
                ? new Change(
                        Figure.CPU,
                        rise,
                        deepest(
                                route,
                                Figure.CPU,
                                isAccountedFor ? thatStandsOut : path -> path.rise(Figure.CPU),
                                rise))
                : null;
    }

    /** Until a route has had many thousand requests its code is not fully compiled. That shows as a change in most of its methods at once. */
    private static boolean mayBeCold(PathChange route, List<PathChange> paths) {
        double[] changes = paths.stream()
                .filter(path -> path.isCalledAsBefore() && !Machine.isTheServers(path.id()))
                .mapToDouble(path -> path.after().mean(Figure.SELF_CPU) / path.expected(Figure.SELF_CPU))
                .sorted()
                .toArray();
        // The middle one, once the method that a release may have changed is left out.
        int middle = (changes.length - 2) / 2;
        return changes.length >= FEWEST_METHODS
                && ((route.after().requests() < COMPILED && changes[middle] > COLD)
                        || (route.before().requests() < COMPILED && changes[changes.length - 1 - middle] < 1 / COLD));
    }

    /** Where only some of a route's code is not compiled yet, several methods are a little slower. One method's change is believed at once. */
    private boolean isTooEarlyFor(double rise, PathChange route) {
        return (rise > 0 ? route.after() : route.before()).requests() < COMPILED
                && route.all()
                        .filter(this::standsOut)
                        .noneMatch(path -> Math.signum(rise) * path.rise(Figure.SELF_CPU)
                                >= LEAST_CPU_RISE * route.expected(Figure.CPU));
    }

    /** It goes down for as long as one callee's rise is nearer to the route's than what the path's own code has added. */
    private Cause deepest(PathChange path, Figure figure, ToDoubleFunction<PathChange> riseOf, double wanted) {
        double ofMoreCalls = path.rise(Figure.CALLS) / path.before().mean(Figure.CALLS) * path.expected(figure);
        if (path.isNew() || ofMoreCalls / path.rise(figure) > 0.5) {
            return causeAt(path, Cause.Kind.CALLS);
        }
        List<PathChange> callees = path.callees();
        double own = riseOf.applyAsDouble(path)
                - callees.stream().mapToDouble(riseOf).sum();
        return callees.stream()
                .min(Comparator.comparingDouble(callee -> Math.abs(riseOf.applyAsDouble(callee) - wanted)))
                .filter(callee -> Math.abs(riseOf.applyAsDouble(callee) - wanted) < Math.abs(own - wanted))
                .map(callee -> deepest(callee, figure, riseOf, wanted))
                .orElseGet(() -> causeAt(path, Cause.Kind.COST));
    }

    private static Cause causeAt(PathChange path, Cause.Kind unlessNew) {
        return new Cause(
                path.id(),
                path.caller() == null ? null : path.caller().id(),
                path.isNew() ? Cause.Kind.NEW : unlessNew,
                new Pair(path.before().mean(Figure.CALLS), path.after().mean(Figure.CALLS)));
    }

    private double statementsOf(List<PathInARelease> statements, PathInARelease route) {
        return route.requests() == 0 || !timesSql
                ? Double.NaN
                : statements.stream()
                        .mapToDouble(path -> path.mean(Figure.CALLS))
                        .sum();
    }

    private static double ifMeasured(double mean) {
        return mean > 0 ? mean : Double.NaN;
    }
}
