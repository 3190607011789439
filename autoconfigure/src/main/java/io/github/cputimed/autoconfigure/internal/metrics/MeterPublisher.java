package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.autoconfigure.internal.metrics.prometheus.ScrapeHook;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Connects the engine to the meter registry of each of the application's contexts, whichever comes first. */
public final class MeterPublisher implements SeriesSink.Source {
    private static final String PROMETHEUS = "io.micrometer.prometheusmetrics.PrometheusMeterRegistry";

    private final Registries registries = new Registries();
    private volatile @Nullable TimingEngine engine;
    private volatile @Nullable Pools pools;

    @Override
    public SeriesSink sinkFor(TimerId id, List<String> tagValues) {
        return new SeriesMeters(id, tagValues, registries);
    }

    public void publish(TimingEngine created, boolean histogram, Environment environment) {
        Duration expiry = expiry(environment);
        StaticState.initialise(List.of(SecondsCounter.class));
        engine = created;
        registerIf(registries.serve(registry -> serve(registry, created, histogram, expiry)));
    }

    /**
     * Null for the registry's own. JHipster generates a step of 60, which Boot reads as milliseconds. A maximum that expires so
     * soon says nothing, and each percentile's histogram would find its range anew 50 times a second.
     */
    private static @Nullable Duration expiry(Environment environment) {
        Duration step = Binder.get(environment)
                .bind("management.prometheus.metrics.export.step", Duration.class)
                .orElse(Duration.ofMinutes(1));
        return step.compareTo(Duration.ofSeconds(1)) < 0 ? Duration.ofMinutes(1) : null;
    }

    private static MeterFactory serve(
            MeterRegistry registry, TimingEngine engine, boolean histogram, @Nullable Duration expiry) {
        try {
            if (OptionalLibraries.has(PROMETHEUS)) {
                // A registry may outlive the application.
                WeakReference<TimingEngine> weakly = new WeakReference<>(engine);
                ScrapeHook.run(registry, () -> Stream.ofNullable(weakly.get()).forEach(TimingEngine::flush));
            }
        } catch (RuntimeException | LinkageError fault) {
            engine.warnings().fault(fault);
        }
        return new MeterFactory(registry, engine.tags().keys(), engine.calibration(), histogram, expiry);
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
        TimingEngine source = engine;
        List<MeterFactory> factories = registries.factories();
        if (!changed || source == null || factories == null) {
            return;
        }
        try {
            factories.forEach(factory -> factory.general(source.limits().all()));
            Stream.ofNullable(pools).forEach(this::publish);
        } catch (Throwable fault) {
            source.warnings().fault(fault);
        }
        source.timers().all().forEach(timer -> timer.all().forEach(Series::declare));
    }
}
