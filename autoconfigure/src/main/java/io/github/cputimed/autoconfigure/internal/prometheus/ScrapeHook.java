package io.github.cputimed.autoconfigure.internal.prometheus;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.Collector;

/** Runs code at each scrape of a Prometheus registry, before its meters are read. It adds nothing to the scrape. */
public final class ScrapeHook {
    private ScrapeHook() {}

    /** Prometheus's client asks its plain collectors first, and Micrometer registers only the other kind. */
    public static void run(MeterRegistry registry, Runnable code) {
        if (registry instanceof CompositeMeterRegistry composite) {
            composite.getRegistries().forEach(part -> run(part, code));
        } else if (registry instanceof PrometheusMeterRegistry prometheus) {
            prometheus.getPrometheusRegistry().register((Collector) () -> {
                code.run();
                return null;
            });
        }
    }
}
