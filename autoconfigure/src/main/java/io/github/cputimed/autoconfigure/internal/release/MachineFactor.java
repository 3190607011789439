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
    /** With the state of the caches alone, a method's time in a request moves by up to so many nanoseconds, however short it is. */
    static final double CACHE_LUCK = 20_000;

    private static final int FEWEST_PATHS = 3;

    private static final double LEAST_SCATTER = 0.02;

    /** The dearest paths count no more than the third does, so that one which has changed cannot carry the median. */
    private static final int DEAREST = 2;

    /** From a median deviation to a standard one. */
    private static final double NORMAL = 1.4826;

    static final MachineFactor UNKNOWN = new MachineFactor(1, LEAST_SCATTER, false);

    /** A path's own CPU time for one request, in both releases. */
    record Sample(double before, double after) {
        double change() {
            return Math.log(after / before);
        }

        /** How far it lies off the others' change, beyond what the caches explain. */
        double deviation(double ofTheOthers) {
            double expected = before * Math.exp(ofTheOthers);
            return Math.max(0, Math.log(Math.max(after, expected) / (Math.min(after, expected) + CACHE_LUCK)));
        }
    }

    /** With too few samples, it is the other factor. */
    static MachineFactor of(List<Sample> unsorted, MachineFactor otherwise) {
        List<Sample> samples = unsorted.stream()
                .sorted(Comparator.comparingDouble(Sample::before).reversed())
                .toList();
        if (samples.size() < FEWEST_PATHS) {
            return otherwise;
        }
        double most = samples.get(DEAREST).before;
        double middle = median(samples, most, Sample::change);
        return new MachineFactor(
                Math.exp(middle),
                Math.max(LEAST_SCATTER, NORMAL * median(samples, most, sample -> sample.deviation(middle))),
                true);
    }

    private static double median(List<Sample> samples, double mostWeight, ToDoubleFunction<Sample> value) {
        double left = samples.stream()
                        .mapToDouble(sample -> Math.min(mostWeight, sample.before))
                        .sum()
                / 2;
        double found = 0;
        for (Sample sample :
                samples.stream().sorted(Comparator.comparingDouble(value)).toList()) {
            found = left > 0 ? value.applyAsDouble(sample) : found;
            left -= Math.min(mostWeight, sample.before);
        }
        return found;
    }
}
