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
    private final Supplier<Ledger> ledger;
    private final boolean histogram;
    private volatile @Nullable MeterFactory factory;
    private volatile boolean started;

    public MeterPublisher(Supplier<@Nullable MeterRegistry> registry, Supplier<Ledger> ledger, boolean histogram) {
        StaticState.initialise(List.of(HotTimer.class));
        this.registryLookup = registry;
        this.ledger = ledger;
        this.histogram = histogram;
    }

    public SeriesSink sinkFor(Series series) {
        return new SeriesMeters(series, this);
    }

    @Override
    public void afterSingletonsInstantiated() {
        Ledger source = ledger.get();
        MeterRegistry registry = registryLookup.get();
        MeterFactory meters = registry == null ? null : new MeterFactory(registry, source, histogram);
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

    boolean isStarted() {
        return started;
    }

    /** Null before the start, and in an application with no registry. */
    @Nullable
    MeterFactory factory() {
        return factory;
    }
}
