package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Batch;
import io.github.cputimed.internal.stats.Entry;
import java.util.Arrays;

/** One series' successful calls in one batch. A timer with histograms takes them much faster in a row than among other timers' calls. */
final class BatchedCalls implements Runnable {
    private static final long[] NONE = {};

    final Batch batch;

    private BoundMeters[] meters;

    /** Each call's wall time, and then its CPU time or a negative number. */
    private long[] times = NONE;

    private int length;
    private long selfCpu;
    private long bytes;

    BatchedCalls(Batch batch, BoundMeters[] meters) {
        this.batch = batch;
        this.meters = meters;
        batch.atItsEnd(this);
    }

    void add(Entry call) {
        if (length == times.length) {
            times = Arrays.copyOf(times, 2 * length + 16);
        }
        times[length++] = call.wall;
        times[length++] = call.total.get(Quantity.CPU);
        selfCpu += Math.max(0, call.self.get(Quantity.CPU));
        bytes += Math.max(0, call.total.get(Quantity.ALLOCATION));
    }

    /** Its series keeps it until the next batch, so it lets go of all that it has. */
    @Override
    public void run() {
        long[] taken = times;
        BoundMeters[] all = meters;
        times = NONE;
        meters = new BoundMeters[0];
        for (BoundMeters each : all) {
            each.record(taken, length, selfCpu, bytes);
        }
    }
}
