package io.github.cputimed.internal.stats;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** A uniform sample of wall times, for the median. It is exact up to {@value #CAPACITY} values. */
public final class Reservoir {

    private static final int CAPACITY = 1024;

    private final AtomicLong offered = new AtomicLong();
    private long[] values = {};
    private int size;

    public void add(long value) {
        long seen = offered.incrementAndGet();
        if (seen <= CAPACITY || ThreadLocalRandom.current().nextLong(seen) < CAPACITY) {
            keep(value);
        }
    }

    /** NaN while there is no value. */
    public synchronized double median() {
        long[] sorted = Arrays.copyOf(values, size);
        Arrays.sort(sorted);
        return size == 0 ? Double.NaN : (sorted[(size - 1) / 2] + (double) sorted[size / 2]) / 2;
    }

    public synchronized void reset() {
        offered.set(0);
        size = 0;
    }

    private synchronized void keep(long value) {
        if (size == CAPACITY) {
            values[ThreadLocalRandom.current().nextInt(CAPACITY)] = value;
            return;
        }
        if (size == values.length) {
            values = Arrays.copyOf(values, Math.max(4, 2 * size));
        }
        values[size++] = value;
    }
}
