package io.github.cputimed.autoconfigure.internal.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.noop.NoopCounter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * A counter of seconds that takes nanoseconds. Some registries cut each increment to a whole number, and would count
 * nothing. Those get whole seconds as they fill up, and any other in the same composite still gets each amount at once.
 */
final class SecondsCounter {
    private static final long SECOND = 1_000_000_000;
    /** StatsD, and JMX and Graphite, which build on Dropwizard. */
    private static final List<String> TRUNCATING =
            List.of("io.micrometer.statsd.", "io.micrometer.core.instrument.dropwizard.");

    private final Counter registered;
    private final Counter[] exact;
    private final Counter[] whole;
    private final AtomicLong total = new AtomicLong();

    SecondsCounter(Counter registered, MeterRegistry registry) {
        this.registered = registered;
        List<Counter> parts = registered instanceof NoopCounter
                ? List.of()
                : partsOf(registered, registry).toList();
        this.whole = parts.stream().filter(SecondsCounter::truncates).toArray(Counter[]::new);
        this.exact = whole.length == 0
                ? new Counter[] {registered}
                : parts.stream().filter(part -> !truncates(part)).toArray(Counter[]::new);
    }

    Counter registered() {
        return registered;
    }

    void add(long nanos) {
        if (nanos <= 0) {
            return;
        }
        for (Counter counter : exact) {
            counter.increment(nanos * 1e-9);
        }
        if (whole.length > 0) {
            long after = total.addAndGet(nanos);
            long filled = after / SECOND - (after - nanos) / SECOND;
            for (int i = 0; filled > 0 && i < whole.length; i++) {
                whole[i].increment((double) filled);
            }
        }
    }

    /** The counters that a composite's counter feeds. Registering one again gives the same. */
    private static Stream<Counter> partsOf(Counter counter, MeterRegistry registry) {
        if (!(registry instanceof CompositeMeterRegistry composite)) {
            return Stream.of(counter);
        }
        Meter.Id id = counter.getId();
        Counter.Builder same = Counter.builder(id.getName())
                .tags(id.getTags())
                .description(id.getDescription())
                .baseUnit(id.getBaseUnit());
        return leavesOf(composite).distinct().map(same::register);
    }

    private static Stream<MeterRegistry> leavesOf(MeterRegistry registry) {
        return registry instanceof CompositeMeterRegistry composite
                ? composite.getRegistries().stream().flatMap(SecondsCounter::leavesOf)
                : Stream.of(registry);
    }

    private static boolean truncates(Counter counter) {
        return TRUNCATING.stream().anyMatch(counter.getClass().getName()::startsWith);
    }
}
