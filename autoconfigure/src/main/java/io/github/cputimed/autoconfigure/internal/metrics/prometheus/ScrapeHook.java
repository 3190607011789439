package io.github.cputimed.autoconfigure.internal.metrics.prometheus;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.Collector;
import io.prometheus.metrics.model.registry.PrometheusScrapeRequest;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Runs code at each scrape of a Prometheus registry, before its meters are read. It adds nothing to the scrape. */
public final class ScrapeHook {
    private ScrapeHook() {}

    /** Prometheus's client asks its plain collectors first, and Micrometer registers only the other kind. */
    public static void run(MeterRegistry registry, Runnable code) {
        if (registry instanceof CompositeMeterRegistry composite) {
            composite.getRegistries().forEach(part -> run(part, code));
        } else if (registry instanceof PrometheusMeterRegistry prometheus) {
            prometheus.getPrometheusRegistry().register(new Silent(code));
        }
    }

    /** The interface's own ways to filter expect a snapshot, so each is replaced. */
    private record Silent(Runnable code) implements Collector {
        @Override
        public @Nullable MetricSnapshot collect() {
            code.run();
            return null;
        }

        @Override
        public @Nullable MetricSnapshot collect(Predicate<String> includedNames) {
            return collect();
        }

        @Override
        public @Nullable MetricSnapshot collect(Predicate<String> includedNames, PrometheusScrapeRequest request) {
            return collect();
        }
    }
}
