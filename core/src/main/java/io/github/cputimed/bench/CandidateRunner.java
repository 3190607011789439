package io.github.cputimed.bench;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Takes the samples of one candidate. A sample is as many batches of runs as it takes to be long enough. */
final class CandidateRunner {

    private static final int MAX_BATCH = 1 << 20;
    private static final int MAX_BATCH_WITH_SET_UP = 1 << 12;

    // A batch's inputs are all alive at once, so it stops growing once they are this large or this slow to make.
    private static final long MAX_INPUT_BYTES = 16L << 20;
    private static final long MAX_SET_UP_NANOS = 10_000_000;

    /** A sample that is still too short after this many batches has a clock that does not move. */
    private static final int MAX_BATCHES = 10_000;

    private static final Object NO_INPUT = new Object();

    private final Clocks clocks;
    private final CpuClock clock;
    private final long shortestSample;
    private final List<Batch> samples = new ArrayList<>();

    /** Volatile, so that the compiler cannot lift the code out of the loop. */
    private volatile Candidate candidate;

    @SuppressWarnings("unused") // Written so that results escape.
    private @Nullable Object lastResult;

    private int batchSize = 1;
    private long iterations;

    /** CPU time and bytes are NaN where they could not be measured. */
    private record Batch(long runs, long wall, double cpu, double bytes) {
        Batch plus(Batch other) {
            return new Batch(runs + other.runs, wall + other.wall, cpu + other.cpu, bytes + other.bytes);
        }
    }

    CandidateRunner(Candidate candidate, Clocks clocks, long shortestSample) {
        this.candidate = candidate;
        this.clocks = clocks;
        this.clock = clocks.thread();
        this.shortestSample = shortestSample;
    }

    void sample() {
        Batch sample = batch();
        for (int batches = 1; sample.wall < shortestSample; batches++) {
            if (batches == MAX_BATCHES) {
                throw new IllegalStateException("'" + candidate.name + "' takes no time on these clocks");
            }
            sample = sample.plus(batch());
        }
        samples.add(sample);
    }

    void forgetSamples() {
        samples.clear();
    }

    Measurement result() {
        Batch all = samples.stream().reduce(Batch::plus).orElseThrow();
        return new Measurement(
                candidate.name,
                samples.size(),
                all.runs,
                statistics(sample -> (double) sample.wall),
                Double.isNaN(all.cpu) ? null : statistics(Batch::cpu),
                all.bytes / all.runs);
    }

    private Measurement.Statistics statistics(ToDoubleFunction<Batch> nanos) {
        return new Measurement.Statistics(samples.stream()
                .mapToDouble(sample -> nanos.applyAsDouble(sample) / sample.runs)
                .toArray());
    }

    private Batch batch() {
        int runs = batchSize;
        long setUpStart = clocks.wallNanos();
        long bytesBeforeSetUp = clock.allocatedBytes();
        Object[] inputs = inputs(runs);
        // The first of two readings in a row shows what one costs.
        long cpuBefore = clock.cpuNanos();
        long cpuStart = clock.cpuNanos();
        long bytesStart = clock.allocatedBytes();
        long wallStart = clocks.wallNanos();
        run(runs, inputs);
        long wall = clocks.wallNanos() - wallStart;
        long bytesEnd = clock.allocatedBytes();
        long cpuEnd = clock.cpuNanos();
        boolean roomToGrow = inputs.length == 0
                ? runs < MAX_BATCH
                : runs < MAX_BATCH_WITH_SET_UP
                        && bytesStart - bytesBeforeSetUp < MAX_INPUT_BYTES
                        && wallStart - setUpStart < MAX_SET_UP_NANOS;
        if (wall < shortestSample && roomToGrow) {
            batchSize *= 2;
        }
        return new Batch(
                runs,
                wall,
                Math.max(0, between(cpuStart, cpuEnd) - between(cpuBefore, cpuStart)),
                between(bytesStart, bytesEnd));
    }

    private Object[] inputs(int runs) {
        Callable<?> setUp = candidate.setUp;
        Object[] inputs = new Object[setUp == null ? 0 : runs];
        for (int i = 0; setUp != null && i < runs; i++) {
            try {
                inputs[i] = setUp.call();
            } catch (Exception | AssertionError | StackOverflowError failure) {
                throw failed("The set-up of '", i, failure);
            }
        }
        return inputs;
    }

    private void run(int runs, Object[] inputs) {
        for (int i = 0; i < runs; i++) {
            try {
                lastResult = candidate.code.run(inputs.length == 0 ? NO_INPUT : inputs[i]);
            } catch (Exception | AssertionError | StackOverflowError failure) {
                throw failed("'", i, failure);
            }
        }
        iterations += runs;
    }

    private IllegalStateException failed(String what, int indexInBatch, Throwable cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new IllegalStateException(
                what + candidate.name + "' failed in iteration " + (iterations + indexInBatch + 1)
                        + ", counting the warm-up: " + cause,
                cause);
    }

    private static double between(long start, long end) {
        return start < 0 || end < start ? Double.NaN : (double) (end - start);
    }
}
