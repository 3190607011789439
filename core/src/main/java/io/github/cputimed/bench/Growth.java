package io.github.cputimed.bench;

import io.github.cputimed.internal.text.Units;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a cost grows with the input's size: the order that fits the measurements best, and how well.
 *
 * <p>Caches bend real curves, so neighbouring orders are easily confused. Assert an upper bound with
 * {@link #isNoWorseThan}, and check {@link #error()}.
 */
public final class Growth {

    private static final int FEWEST_SIZES = 4;

    /** An exponential has a free base, and so fits anything a little. It must fit this many times better. */
    private static final double EXPONENTIAL_MARGIN = 2;

    private final Order order;
    private final double error;

    /** The orders that are tried, from best to worst. */
    public enum Order {
        CONSTANT("1"),
        LOG_N("log n"),
        N("n"),
        N_LOG_N("n log n"),
        N_SQUARED("n²"),
        N_CUBED("n³"),
        EXPONENTIAL("cⁿ");

        private final String formula;

        Order(String formula) {
            this.formula = formula;
        }
    }

    private Growth(Order order, double error) {
        this.order = order;
        this.error = error;
    }

    /** Fits costs in any unit, such as counted steps, one for each of at least four different sizes of 2 or more. */
    public static Growth fit(int[] sizes, double[] costs) {
        checkSizes(sizes);
        if (costs.length != sizes.length || !Arrays.stream(costs).allMatch(cost -> cost > 0 && Double.isFinite(cost))) {
            throw new IllegalArgumentException("Each of the " + sizes.length
                    + " sizes needs one positive cost, but the costs are " + Arrays.toString(costs));
        }
        double[] n = Arrays.stream(sizes).asDoubleStream().toArray();
        double[] logCosts = Arrays.stream(costs).map(Math::log).toArray();
        double rate = slope(n, logCosts);
        Growth best = Stream.of(Order.values())
                .filter(order -> order != Order.EXPONENTIAL)
                .map(order -> fit(order, n, logCosts, rate))
                .min(Comparator.comparingDouble(Growth::error))
                .orElseThrow();
        // Over a wide range a gentle exponential also mimics a fixed cost plus a linear one. A real one ends steeper.
        boolean steep = rate * Arrays.stream(n).max().orElseThrow() > 3;
        Growth exponential = fit(Order.EXPONENTIAL, n, logCosts, rate);
        return steep && exponential.error * EXPONENTIAL_MARGIN < best.error ? exponential : best;
    }

    /** The order that fits best. */
    public Order order() {
        return order;
    }

    /** The typical relative distance of a cost from the fitted curve: 0 is perfect, and above 0.3 is poor. */
    public double error() {
        return error;
    }

    /** Whether the best fit is this order or a better one. */
    public boolean isNoWorseThan(Order limit) {
        return order.compareTo(limit) <= 0;
    }

    @Override
    public String toString() {
        return "O(" + order.formula + "), error " + Units.percent(error);
    }

    static void checkSizes(int[] sizes) {
        if (Arrays.stream(sizes).distinct().count() < FEWEST_SIZES
                || Arrays.stream(sizes).anyMatch(size -> size < 2)) {
            throw new IllegalArgumentException("A fit needs at least " + FEWEST_SIZES
                    + " different sizes, each 2 or more, but the sizes are " + Arrays.toString(sizes));
        }
    }

    /** Fits in logarithms, so that small sizes weigh as much as large ones. */
    private static Growth fit(Order order, double[] n, double[] logCosts, double rate) {
        double[] residuals = IntStream.range(0, n.length)
                .mapToDouble(i -> logCosts[i] - logOf(order, n[i], rate))
                .toArray();
        return new Growth(order, Math.expm1(Math.sqrt(covariance(residuals, residuals))));
    }

    private static double logOf(Order order, double n, double rate) {
        double log = Math.log(n);
        return switch (order) {
            case CONSTANT -> 0;
            case LOG_N -> Math.log(log);
            case N -> log;
            case N_LOG_N -> log + Math.log(log);
            case N_SQUARED -> 2 * log;
            case N_CUBED -> 3 * log;
            case EXPONENTIAL -> rate * n;
        };
    }

    private static double slope(double[] x, double[] y) {
        return covariance(x, y) / covariance(x, x);
    }

    private static double covariance(double[] x, double[] y) {
        double meanX = Arrays.stream(x).average().orElseThrow();
        double meanY = Arrays.stream(y).average().orElseThrow();
        return IntStream.range(0, x.length)
                .mapToDouble(i -> (x[i] - meanX) * (y[i] - meanY))
                .average()
                .orElseThrow();
    }
}
