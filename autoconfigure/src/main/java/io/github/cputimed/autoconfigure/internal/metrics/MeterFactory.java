package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.autoconfigure.internal.process.Pool;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Registers meters in one registry. */
final class MeterFactory {

    /** For the description of a meter. */
    static final String MAY_BE_ESTIMATED = "; an estimate for calls inside a busy route or job";

    private static final Duration SHORTEST_BUCKET = Duration.ofNanos(10_000);

    private static final Duration[] BUCKETS = buckets(Duration.ofSeconds(10));

    private final MeterRegistry registry;
    private final List<String> tagKeys;
    private final Calibration calibration;
    private final boolean histogram;
    private final @Nullable Duration expiry;
    /** By the id that the filters leave, which several series may share. */
    private final Map<Meter.Id, SplitCounters> splits = new ConcurrentHashMap<>();

    private final Map<Tags, AtomicLong> longestOpen = new ConcurrentHashMap<>();
    private final Map<Pool, Meter> pools = new HashMap<>();
    private boolean hasGeneral;

    MeterFactory(
            MeterRegistry registry,
            List<String> tagKeys,
            Calibration calibration,
            boolean histogram,
            @Nullable Duration expiry) {
        this.expiry = expiry;
        this.registry = registry;
        this.tagKeys = tagKeys;
        this.calibration = calibration;
        this.histogram = histogram;
    }

    MeterRegistry registry() {
        return registry;
    }

    boolean measures(Quantity quantity) {
        return calibration.measures(quantity);
    }

    Tags tags(TimerId id, List<String> values) {
        Tags tags = Tags.of("class", id.className(), "method", id.method(), "name", id.name());
        for (int i = 0; i < tagKeys.size(); i++) {
            tags = tags.and(tagKeys.get(i), values.get(i));
        }
        return tags;
    }

    SplitCounters shared(SplitCounters.Pair pair) {
        SplitCounters shared =
                splits.computeIfAbsent(pair.user().registered().getId(), id -> new SplitCounters(registry));
        shared.offer(pair);
        return shared;
    }

    /** Registers the meters that belong to no timer, the first time only: Micrometer warns of a second. */
    synchronized void general(List<Limit> limits) {
        if (hasGeneral) {
            return;
        }
        hasGeneral = true;
        limits.forEach(limit -> FunctionCounter.builder("cputimed.limit.folded", limit, Limit::folded)
                .description("Times that a limit has folded something into 'other'")
                .tag("limit", limit.name())
                .register(registry));
        FunctionCounter.builder("cputimed.overhead", calibration.ownCpu, own -> own.nanos() * 1e-9)
                .description("A lower bound of the CPU time that timing itself has used")
                .baseUnit("seconds")
                .register(registry);
    }

    /** Returns the nanoseconds behind the gauge. A registry keeps the first gauge of a name, so this keeps that one's value. */
    AtomicLong longestOpen(Tags tags) {
        return longestOpen.computeIfAbsent(tags, any -> {
            AtomicLong nanos = new AtomicLong();
            Gauge.builder("cputimed.open.longest", nanos, each -> each.get() * 1e-9)
                    .description("Age of the oldest open call that holds a thread")
                    .baseUnit("seconds")
                    .tags(tags)
                    .strongReference(true)
                    .register(registry);
            return nanos;
        });
    }

    /** Gives new pools their counters, and takes away those of pools that have lost their place. */
    synchronized void pools(Pools all) {
        Set<Pool> current = Set.copyOf(all.all());
        for (Pool pool : List.copyOf(pools.keySet())) {
            Meter gone = current.contains(pool) ? null : pools.remove(pool);
            if (gone != null) {
                registry.remove(gone);
            }
        }
        current.stream().filter(pool -> !pools.containsKey(pool)).forEach(pool -> pools.put(pool, counter(pool, all)));
    }

    /** It reads the threads when it is scraped. */
    private Meter counter(Pool pool, Pools all) {
        return FunctionCounter.builder("cputimed.threads.cpu", pool, each -> {
                    all.refreshIfStale();
                    return each.nanos() * 1e-9;
                })
                .description("CPU time of all threads, by pool")
                .baseUnit("seconds")
                .tag("pool", pool.name())
                .register(registry);
    }

    Timer timer(String name, String description, Tags tags) {
        // Micrometer's own histograms would otherwise start at 1 ms.
        Timer.Builder builder = Timer.builder(name)
                .description(description)
                .tags(tags)
                .minimumExpectedValue(SHORTEST_BUCKET)
                .distributionStatisticExpiry(expiry);
        return (histogram ? builder.serviceLevelObjectives(BUCKETS) : builder).register(registry);
    }

    SecondsCounter seconds(String name, String description, Tags tags) {
        return new SecondsCounter(counter(name, description, "seconds", tags), registry);
    }

    Counter counter(String name, String description, String unit, Tags tags) {
        return Counter.builder(name)
                .description(description)
                .baseUnit(unit)
                .tags(tags)
                .register(registry);
    }

    /** 1, 2 and 5 in each decade. */
    private static Duration[] buckets(Duration longest) {
        List<Duration> buckets = new ArrayList<>();
        for (long decade = SHORTEST_BUCKET.toNanos(); decade < longest.toNanos(); decade *= 10) {
            Collections.addAll(
                    buckets, Duration.ofNanos(decade), Duration.ofNanos(2 * decade), Duration.ofNanos(5 * decade));
        }
        buckets.add(longest);
        return buckets.toArray(new Duration[0]);
    }
}
