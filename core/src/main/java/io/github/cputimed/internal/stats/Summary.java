package io.github.cputimed.internal.stats;

/** A set of one or more durations, in nanoseconds. The deviation is the sample's, and NaN for a single value. */
public record Summary(long count, long total, long min, long max, double deviation) {

    static Summary of(long count, long total, long min, long max, double squares) {
        double variance = (squares - (double) total * total / count) / (count - 1);
        return new Summary(count, total, min, max, count < 2 ? Double.NaN : Math.sqrt(Math.max(0, variance)));
    }

    public double mean() {
        return (double) total / count;
    }
}
