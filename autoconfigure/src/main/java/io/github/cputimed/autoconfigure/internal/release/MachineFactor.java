package io.github.cputimed.autoconfigure.internal.release;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * By how much all CPU times have moved together, as on another machine or a busier one. It is the median change of the paths that are called
 * as often as before.
 *
 * @param scatter the standard deviation of those paths' changes, as a logarithm; it is the luck that one process has with its compiler
 */
record MachineFactor(double factor, double scatter, boolean isKnown) {
    private static final int FEWEST_PATHS = 3;
    private static final int FEWEST_CALLS = 50;
    private static final double LEAST_SCATTER = 0.02;

    /** The dearest paths count no more than the third does, so that one which has changed cannot carry the median. */
    private static final int DEAREST = 2;

    /** From a median deviation to a standard one. */
    private static final double NORMAL = 1.4826;

    private record Sample(double change, double weight) {}

    static MachineFactor of(List<PathChange> routes) {
        List<Sample> samples = routes.stream()
                .filter(route -> route.before().hasCpuTime() && route.after().hasCpuTime())
                .flatMap(PathChange::all)
                .filter(path -> isUsable(path.before())
                        && isUsable(path.after())
                        && Math.abs(path.rise(Figure.CALLS))
                                < 0.05 * path.before().mean(Figure.CALLS))
                .map(path -> new Sample(
                        Math.log(path.after().mean(Figure.SELF_CPU)
                                / path.before().mean(Figure.SELF_CPU)),
                        path.before().mean(Figure.SELF_CPU)))
                .sorted(Comparator.comparingDouble(Sample::weight).reversed())
                .toList();
        if (samples.size() < FEWEST_PATHS) {
            return new MachineFactor(1, LEAST_SCATTER, false);
        }
        double most = samples.get(DEAREST).weight;
        double middle = median(samples, most, Sample::change);
        return new MachineFactor(
                Math.exp(middle),
                Math.max(LEAST_SCATTER, NORMAL * median(samples, most, sample -> Math.abs(sample.change - middle))),
                true);
    }

    private static boolean isUsable(PathInARelease path) {
        return path.overTime().sum(Figure.CALLS) >= FEWEST_CALLS && path.mean(Figure.SELF_CPU) > 0;
    }

    private static double median(List<Sample> samples, double mostWeight, ToDoubleFunction<Sample> value) {
        double left = samples.stream()
                        .mapToDouble(sample -> Math.min(mostWeight, sample.weight))
                        .sum()
                / 2;
        double found = 0;
        for (Sample sample :
                samples.stream().sorted(Comparator.comparingDouble(value)).toList()) {
            found = left > 0 ? value.applyAsDouble(sample) : found;
            left -= Math.min(mostWeight, sample.weight);
        }
        return found;
    }
}
