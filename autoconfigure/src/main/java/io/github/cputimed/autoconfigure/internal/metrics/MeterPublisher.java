package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Series;
import io.github.cputimed.internal.ledger.SeriesSink;
import io.github.cputimed.internal.ledger.StaticState;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Connects the ledger to the meter registry once all singletons exist. Asking for the registry earlier, in the middle of
 * another bean's creation, could close a dependency cycle through a filter or binder.
 */
public final class MeterPublisher implements SmartInitializingSingleton {

    private final Supplier<@Nullable MeterRegistry> registryLookup;
    private final boolean histogram;
    private volatile @Nullable Ledger ledger;
    private volatile @Nullable MeterRegistry registry;
    private volatile boolean lookedUp;
    private volatile @Nullable MeterFactory factory;
    private volatile boolean started;

    public MeterPublisher(Supplier<@Nullable MeterRegistry> registry, boolean histogram) {
        this.registryLookup = registry;
        this.histogram = histogram;
    }

    public SeriesSink sinkFor(Series series) {
        return new SeriesMeters(series, this);
    }

    /** The ledger may come before the registry or after it. */
    public void publish(Ledger created) {
        StaticState.initialise(List.of(HotTimer.class));
        ledger = created;
        connectIfReady();
    }

    @Override
    public void afterSingletonsInstantiated() {
        registry = registryLookup.get();
        lookedUp = true;
        connectIfReady();
    }

    boolean isStarted() {
        return started;
    }

    /** Null before the start, and in an application with no registry. */
    @Nullable
    MeterFactory factory() {
        return factory;
    }

    /** Should two threads both find it ready, they get the same meters. */
    private void connectIfReady() {
        Ledger source = ledger;
        if (source == null || !lookedUp) {
            return;
        }
        MeterRegistry target = registry;
        MeterFactory meters = target == null ? null : new MeterFactory(target, source, histogram);
        factory = meters;
        started = true;
        try {
            if (meters != null) {
                source.limits().all().forEach(meters::folded);
            }
        } catch (Throwable fault) {
            source.warnings().fault(fault);
        }
        source.timers()
                .forEach(timer ->
                        timer.allSeries().forEach(series -> series.sink().declare()));
    }
}
