package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.release.RouteChange.Verdict;
import io.github.cputimed.internal.timers.TimerId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One release set against another, for each request.
 *
 * @param machineFactor by which all CPU times have moved, or NaN where too few paths tell
 * @param differences what else is not the same, in words
 * @param routes the dearer first
 * @param frames the call trees of the first routes
 */
public record Comparison(
        Release base,
        Release current,
        double machineFactor,
        List<String> differences,
        List<RouteChange> routes,
        List<Frame> frames) {

    private static final int ROUTES_WITH_FRAMES = 12;

    /** A frame with less of its route than this is part of its caller. */
    private static final double NARROWEST = 0.01;

    /** A path's own CPU time for one request, and by how much that has risen. The rise is NaN where it has not changed. */
    public record Frame(TimerId id, double calls, double selfCpu, double rise, List<Frame> callees) {}

    /** The traffic is that of one process, in requests a second. */
    static Comparison of(Merged base, Merged current, Function<TimerId, Double> traffic) {
        List<TimerId> ids = Stream.concat(
                        current.overTime.children.keySet().stream(), base.overTime.children.keySet().stream())
                .distinct()
                .toList();
        Function<Machine, List<PathChange>> routesWith = machine -> ids.stream()
                .map(id -> new PathChange(
                        id, null, PathInARelease.route(base, id), PathInARelease.route(current, id), machine))
                .toList();
        Machine machine = machineOf(routesWith.apply(Machine.UNCHANGED));
        RouteJudge judge = new RouteJudge(
                ids.size(),
                valuesOf(base, Origin::timed).equals(valuesOf(current, Origin::timed)),
                timesSql(base) && timesSql(current));
        Map<TimerId, PathChange> paths =
                routesWith.apply(machine).stream().collect(Collectors.toMap(PathChange::id, route -> route));
        List<RouteChange> routes = paths.values().stream()
                .map(route -> judge.judge(route, traffic.apply(route.id())))
                .sorted(Comparator.comparing(RouteChange::verdict)
                        .thenComparing(route -> !route.hasOtherStatements())
                        .thenComparingDouble(route ->
                                route.cause() == null || Double.isNaN(route.cores()) ? 0 : -Math.abs(route.cores()))
                        .thenComparingDouble(route -> -route.requests().after())
                        .thenComparing(route -> route.id().name()))
                .toList();
        return new Comparison(
                Release.of(base.heads),
                Release.of(current.heads),
                machine.isKnown() ? overallFactor(paths.values()) : Double.NaN,
                differences(base, current),
                routes,
                routes.stream()
                        .filter(route -> Double.isFinite(route.cpuRise()))
                        .limit(ROUTES_WITH_FRAMES)
                        .map(route -> frameOf(Objects.requireNonNull(paths.get(route.id())), route, judge))
                        .toList());
    }

    /** Over the routes whose CPU time has changed, at this instance's traffic. NaN where no CPU time can be compared. */
    public double cores() {
        return routes.stream()
                .filter(route -> Double.isFinite(route.cores()))
                .mapToDouble(route -> route.hasOtherCpu() ? route.cores() : 0)
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    public boolean hasAVerdict() {
        return routes.stream().anyMatch(route -> route.verdict() != Verdict.UNKNOWN);
    }

    /** Those that run more statements, or take a tenth more CPU time, or allocate a quarter more. */
    public List<RouteChange> thatMatter() {
        return routes.stream()
                .filter(route -> route.verdict() == Verdict.DEARER
                        && (route.hasOtherStatements()
                                || (route.hasOtherCpu() && route.cpuRise() >= 0.1)
                                || route.allocation().rise()
                                        >= route.allocation().before() / 4))
                .toList();
    }

    private static Machine machineOf(List<PathChange> routes) {
        List<PathChange> unchanged = withCpuTime(routes)
                .flatMap(PathChange::all)
                .filter(PathChange::isCalledAsBefore)
                .toList();
        Function<Predicate<TimerId>, List<MachineFactor.Sample>> samples = chosen -> unchanged.stream()
                .filter(path -> chosen.test(path.id()))
                .map(path -> new MachineFactor.Sample(
                        path.before().mean(Figure.SELF_CPU), path.after().mean(Figure.SELF_CPU)))
                .toList();
        MachineFactor ofAll = MachineFactor.of(samples.apply(any -> true), MachineFactor.UNKNOWN);
        return new Machine(
                MachineFactor.of(samples.apply(Machine::isTheServers), ofAll),
                MachineFactor.of(samples.apply(timer -> !Machine.isTheServers(timer)), ofAll));
    }

    /** Over one request of each route. */
    private static double overallFactor(Collection<PathChange> routes) {
        return withCpuTime(routes)
                        .mapToDouble(route -> route.expected(Figure.CPU))
                        .sum()
                / withCpuTime(routes)
                        .mapToDouble(route -> route.before().mean(Figure.CPU))
                        .sum();
    }

    private static Stream<PathChange> withCpuTime(Collection<PathChange> routes) {
        return routes.stream()
                .filter(route -> route.before().hasCpuTime() && route.after().hasCpuTime());
    }

    private static Frame frameOf(PathChange path, RouteChange route, RouteJudge judge) {
        List<PathChange> wide = path.callees().stream()
                .filter(callee -> callee.after().mean(Figure.CPU)
                        >= NARROWEST * route.cpu().after())
                .toList();
        boolean hasChanged = route.cause() != null
                && judge.standsOut(path)
                && Math.abs(path.rise(Figure.SELF_CPU))
                        >= NARROWEST * route.cpu().after();
        return new Frame(
                path.id(),
                path.after().mean(Figure.CALLS),
                Math.max(
                        0,
                        path.after().mean(Figure.CPU)
                                - wide.stream()
                                        .mapToDouble(callee -> callee.after().mean(Figure.CPU))
                                        .sum()),
                hasChanged ? path.rise(Figure.SELF_CPU) : Double.NaN,
                wide.stream().map(callee -> frameOf(callee, route, judge)).toList());
    }

    private static List<String> differences(Merged base, Merged current) {
        List<String> differences = new ArrayList<>();
        List.<Map.Entry<String, Function<Origin, String>>>of(
                        Map.entry("The JVM", Origin::jvm),
                        Map.entry("The processor", Origin::processor),
                        Map.entry("What CpuTimed times", Origin::timed),
                        Map.entry("How CpuTimed measures", Origin::measuring))
                .forEach(aspect -> {
                    String before = valuesOf(base, aspect.getValue());
                    String after = valuesOf(current, aspect.getValue());
                    if (!before.equals(after)) {
                        differences.add(aspect.getKey() + " was " + before + ", and is " + after + ".");
                    }
                });
        return differences;
    }

    /** Otherwise a route without statements may have run any number. */
    private static boolean timesSql(Merged release) {
        return release.heads.stream().allMatch(head -> head.origin().timed().matches("auto=\\[[^]]*sql.*"))
                || release.overTime.all().anyMatch(path -> path.id.className().equals(TimerId.SQL));
    }

    private static String valuesOf(Merged release, Function<Origin, String> aspect) {
        return release.heads.stream()
                .map(Baseline::origin)
                .map(aspect)
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
    }
}
