package com.acme.libraries;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.micrometer.tracing.Tracer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.prometheus.PrometheusMetricsExportAutoConfiguration;
import org.springframework.boot.micrometer.tracing.autoconfigure.prometheus.PrometheusExemplarsAutoConfiguration;
import org.springframework.context.annotation.Bean;

class LazyTracerTest {
    /** No other library is here, as any might have the tracer created early. */
    @ImportAutoConfiguration({
        CpuTimedAutoConfiguration.class,
        MetricsAutoConfiguration.class,
        PrometheusExemplarsAutoConfiguration.class,
        PrometheusMetricsExportAutoConfiguration.class
    })
    static class Application {
        @Bean
        Tracer tracer() {
            return Tracer.NOOP;
        }
    }

    @CpuTimed
    public static class Prices {
        public void load() {}
    }

    /** Spring holds its lock for singletons while this waits for the other thread. */
    static class Cache {
        Cache(Prices prices) {
            assertThat(CompletableFuture.runAsync(prices::load)).succeedsWithin(Duration.ofSeconds(20));
        }
    }

    @Test
    void aTimedCallDoesNotWaitForAThreadThatIsCreatingABean() {
        try (Started app = Started.of(
                WebApplicationType.NONE,
                List.of(Application.class, Prices.class, Cache.class),
                "spring.main.lazy-initialization=true")) {
            app.context().getBean(Cache.class);

            assertThat(app.cpu("Prices.load", "none", 1).count()).isOne();
        }
    }
}
