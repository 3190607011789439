package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.internal.timers.TimerId;

/** One call path in one release, with its figures for one request of its route. */
record PathInARelease(PathSums overTime, PathSums overInstances, PathSums routeOverTime, PathSums routeOverInstances) {

    /** With fewer slices, their spread is itself mostly chance. */
    private static final int FEWEST_SLICES = 4;

    private static final int MANY_SLICES = 10;

    static PathInARelease route(Merged release, TimerId route) {
        PathSums overTime = release.overTime.child(route);
        PathSums overInstances = release.overInstances.child(route);
        return new PathInARelease(overTime, overInstances, overTime, overInstances);
    }

    PathInARelease callee(TimerId id) {
        return new PathInARelease(overTime.child(id), overInstances.child(id), routeOverTime, routeOverInstances);
    }

    double requests() {
        return routeOverTime.sum(Figure.CALLS);
    }

    boolean hasCpuTime() {
        return routeOverTime.sum(Figure.CALLS_WITH_CPU) > 0.95 * requests();
    }

    /** NaN without a request. */
    double mean(Figure figure) {
        return requests() == 0 ? Double.NaN : overTime.sum(figure) / requests();
    }

    /** Whether each request seems to make the same number of these calls. A request may end in another slice than its calls. */
    boolean hasFixedCalls() {
        return Math.abs(mean(Figure.CALLS) - Math.rint(mean(Figure.CALLS))) < 0.05;
    }

    /** Of the mean: the largest that slices, instances and the number of requests give reason for. */
    double variance(Figure figure) {
        long slices = routeOverTime.slices;
        double ofFewSlices = slices >= MANY_SLICES ? 0 : varianceOfOneRequest(figure) / requests();
        return Math.max(
                Math.max(ofFewSlices, slices < FEWEST_SLICES ? 0 : variance(overTime, routeOverTime, figure)),
                routeOverInstances.slices < 2 ? 0 : variance(overInstances, routeOverInstances, figure));
    }

    /** Only CPU time has a measured one. Calls are taken to be made at random, and any other cost to vary by as much as it is. */
    private double varianceOfOneRequest(Figure figure) {
        double mean = mean(figure);
        double cpu = overTime.sum(Figure.CPU);
        return switch (figure) {
            case CALLS -> hasFixedCalls() ? 0 : mean;
            case CPU, SELF_CPU ->
                cpu == 0
                        ? 0
                        : mean
                                * mean
                                * Math.max(
                                        0,
                                        overTime.sum(Figure.SQUARED_CPU)
                                                        * overTime.sum(Figure.CALLS_WITH_CPU)
                                                        / (cpu * cpu)
                                                - 1);
            default -> mean * mean;
        };
    }

    /** That of a ratio of two sums, from how far each slice lies off it. */
    private double variance(PathSums path, PathSums route, Figure figure) {
        double mean = mean(figure);
        double off =
                path.squares(figure) - 2 * mean * path.products(figure) + mean * mean * route.squares(Figure.CALLS);
        return Math.max(0, off) / (requests() * requests()) * route.slices / (route.slices - 1);
    }
}
