package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.SeriesSink;
import io.github.cputimed.internal.kept.TimerId;
import io.github.cputimed.internal.ledger.Ledger;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects the ledger to the meter registry of each of the application's contexts, whichever comes first. */
public final class MeterPublisher implements SeriesSink.Source {
    private final Registries registries = new Registries();
    private volatile @Nullable Ledger ledger;
    private volatile @Nullable Pools pools;

    @Override
    public SeriesSink sinkFor(TimerId id, List<String> tagValues) {
        return new SeriesMeters(id, tagValues, registries);
    }

    public void publish(Ledger created, boolean histogram) {
        StaticState.initialise(List.of(Seconds.class));
        ledger = created;
        registerIf(registries.serve(
                registry -> new MeterFactory(registry, created.tags().keys(), created.calibration(), histogram)));
    }

    /** Gives the pools that are new their counters. */
    public void publish(Pools current) {
        pools = current;
        List<MeterFactory> factories = registries.factories();
        if (factories != null) {
            factories.forEach(factory -> factory.pools(current));
        }
    }

    /** Says that a context has started, with its registry if it has one. */
    public void connect(@Nullable MeterRegistry registry) {
        registerIf(registries.add(registry));
    }

    public void disconnect(MeterRegistry registry) {
        registerIf(registries.remove(registry));
    }

    private void registerIf(boolean changed) {
        Ledger source = ledger;
        List<MeterFactory> factories = registries.factories();
        if (!changed || source == null || factories == null) {
            return;
        }
        try {
            factories.forEach(factory -> source.limits().all().forEach(factory::folded));
            Stream.ofNullable(pools).forEach(this::publish);
        } catch (Throwable fault) {
            source.warnings().fault(fault);
        }
        source.timers().all().forEach(timer -> timer.all().forEach(Series::declare));
    }
}
