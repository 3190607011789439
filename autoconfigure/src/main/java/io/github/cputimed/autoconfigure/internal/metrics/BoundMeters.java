package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.ledger.Series;
import io.github.cputimed.internal.ledger.SeriesSink;
import io.github.cputimed.internal.ledger.TimerId;
import io.github.cputimed.internal.stats.Sample;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One series' meters. They are looked up once, and from then on only added to. */
final class BoundMeters implements SeriesSink {

    private final MeterFactory factory;
    private final Tags tags;
    private final MeterFactory.Timers success;
    private final MeterFactory.Counters counters;
    private final Map<String, MeterFactory.Timers> failures = new ConcurrentHashMap<>(2);

    private volatile MeterFactory.@Nullable Split split;
    private volatile boolean splitSettled;

    BoundMeters(MeterFactory factory, Series series) {
        this.factory = factory;
        this.tags = factory.tags(series);
        this.success = factory.timers(tags, TimerId.NONE);
        this.counters = factory.counters(tags);
        this.split = factory.ledger().measuresSplit() ? factory.split(tags) : null;
    }

    @Override
    public void record(Sample sample, String exception) {
        if (sample.isCall) {
            MeterFactory.Timers timers = sample.failed || sample.cancelled ? timersFor(exception) : success;
            timers.wall().record(sample.wall, sample.endedAt);
            if (sample.cpu >= 0) {
                timers.cpu().record(sample.cpu, sample.endedAt);
            }
            add(counters.allocated(), (double) sample.allocated);
        }
        add(counters.self(), sample.selfCpu * 1e-9);
    }

    @Override
    public synchronized void split(long user, long system) {
        if (user + system > 0) {
            MeterFactory.Split parts = split;
            if (parts == null) {
                parts = factory.split(tags);
                split = parts;
            }
            splitSettled = true;
            add(parts.user(), user * 1e-9);
            add(parts.system(), system * 1e-9);
        }
    }

    /** Left at zero beside calls, the counters would say that those took no user or system time. They go until one does. */
    @Override
    public void unsplit() {
        if (splitSettled) {
            return;
        }
        synchronized (this) {
            MeterFactory.Split parts = split;
            // A filter may have merged them with another series' counters.
            if (!splitSettled
                    && parts != null
                    && parts.user().count() + parts.system().count() == 0) {
                split = null;
                factory.registry().remove(parts.user());
                factory.registry().remove(parts.system());
            }
            splitSettled = true;
        }
    }

    private MeterFactory.Timers timersFor(String exception) {
        MeterFactory.Timers timers = failures.get(exception);
        if (timers == null) {
            timers = factory.timers(tags, exception);
            failures.put(exception, timers);
        }
        return timers;
    }

    private static void add(@Nullable Counter counter, double amount) {
        if (amount > 0 && counter != null) {
            counter.increment(amount);
        }
    }
}
