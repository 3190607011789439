package io.github.cputimed.bench;

import io.github.cputimed.CpuTimer;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.probe.Resolution;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Repeats code on the calling thread and says what one run costs.
 *
 * <pre>{@code
 * Measurement sort = Bench.samples(30).measure(Candidate.of("sort", data::clone, copy -> {
 *     Arrays.sort(copy);
 *     return copy;
 * }));
 * }</pre>
 *
 * <p>Runs are batched until a sample is at least 100 times the clocks' resolution. Code that throws stops the bench with
 * an {@link IllegalStateException} that names the iteration. Everything shares one JVM and its compiler's profile, so
 * use JMH for differences of a few percent or nanoseconds. Instances are immutable.
 */
public final class Bench {

    private static final Duration DEFAULT_WARM_UP = Duration.ofMillis(200);
    private static final int MAX_SAMPLES = 1_000_000;
    private static final int RESOLUTIONS_PER_SAMPLE = 100;

    private final int samples;
    private final @Nullable Duration budget;
    private final Duration warmUp;
    private final Clocks clocks;

    private Bench(int samples, @Nullable Duration budget, Duration warmUp, Clocks clocks) {
        this.samples = samples;
        this.budget = budget;
        this.warmUp = warmUp;
        this.clocks = clocks;
    }

    /** Takes this many samples of each candidate, from 1 to a million. */
    public static Bench samples(int count) {
        if (count < 1 || count > MAX_SAMPLES) {
            throw new IllegalArgumentException("The count of samples must be 1 to " + MAX_SAMPLES + ", not " + count);
        }
        return new Bench(count, null, DEFAULT_WARM_UP, Clocks.system());
    }

    /** Samples for about this long for each candidate, set-up included. It takes at least one sample. */
    public static Bench budget(Duration time) {
        if (time.isNegative() || time.isZero()) {
            throw new IllegalArgumentException("The time budget must be positive, not " + time);
        }
        return new Bench(MAX_SAMPLES, time, DEFAULT_WARM_UP, Clocks.system());
    }

    /** Runs each candidate for this long before sampling, in place of 200 ms. */
    public Bench withWarmUp(Duration time) {
        if (time.isNegative()) {
            throw new IllegalArgumentException("The warm-up must not be negative, as " + time + " is");
        }
        return new Bench(samples, budget, time, clocks);
    }

    /** Replaces {@link Clocks#system()}. */
    public Bench withClocks(Clocks replacement) {
        return new Bench(samples, budget, warmUp, Objects.requireNonNull(replacement, "clocks"));
    }

    /** Measures one candidate. */
    public Measurement measure(Candidate candidate) {
        return compare(candidate).get(0);
    }

    /** Measures the candidates in turns, so that a slow spell hits them alike. See {@link Measurement#table}. */
    public List<Measurement> compare(Candidate... candidates) {
        if (candidates.length == 0) {
            throw new IllegalArgumentException("There is no candidate to measure");
        }
        long shortestSample = RESOLUTIONS_PER_SAMPLE * resolution();
        List<CandidateRunner> samplers = Stream.of(candidates)
                .map(candidate -> new CandidateRunner(candidate, clocks, shortestSample))
                .toList();
        inTurns(samplers, MAX_SAMPLES, warmUp);
        samplers.forEach(CandidateRunner::forgetSamples);
        inTurns(samplers, samples, budget);
        return samplers.stream().map(CandidateRunner::result).toList();
    }

    /**
     * Measures a candidate for each size, in turns, and fits the growth of its median CPU time, or of its wall time
     * where CPU time cannot be measured.
     *
     * @param sizes at least four different sizes of 2 or more; the wider their range, the surer the fit
     */
    public Growth growth(IntFunction<Candidate> forSize, int... sizes) {
        Growth.checkSizes(sizes);
        List<Measurement> measurements =
                compare(Arrays.stream(sizes).mapToObj(forSize).toArray(Candidate[]::new));
        return Growth.fit(
                sizes,
                measurements.stream()
                        .mapToDouble(each -> each.cpu().orElse(each.wall()).medianNanos())
                        .toArray());
    }

    private void inTurns(List<CandidateRunner> samplers, int rounds, @Nullable Duration timeEach) {
        Duration time = timeEach == null ? null : timeEach.multipliedBy(samplers.size());
        CpuTimer spent = CpuTimer.ofThread(clocks);
        for (int round = 0;
                round < rounds && (time == null || !spent.hasReachedWall(time) || (round == 0 && !time.isZero()));
                round++) {
            samplers.forEach(CandidateRunner::sample);
        }
    }

    private long resolution() {
        CpuClock cpu = clocks.thread();
        return Math.max(
                Resolution.of(clocks::wallNanos).orElse(1),
                cpu.cpuNanos() < 0 ? 1 : Resolution.of(cpu::cpuNanos).orElse(1));
    }
}
