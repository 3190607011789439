package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;

class ContextTest {

    @Test
    void twoApplicationsOnOneThreadKeepTheirOwnNumbers() {
        App.run(
                App.with(Worker.class),
                first -> App.run(App.with(Worker.class), second -> {
                    first.bean(Worker.class).outer(() -> {
                        App.compute(1);
                        second.bean(Worker.class)
                                .outer(() -> second.bean(Worker.class).inner(() -> App.compute(10)));
                    });

                    assertThat(first.text("folded", null)).isEqualTo("outer 11000000\n");
                    assertThat(second.text("folded", null)).isEqualTo("outer;inner 10000000\n");
                    assertThat(first.calls("inner")).isZero();
                }));
    }

    @Test
    void withLazyInitialisationSeriesExistBeforeTheBeanDoes() {
        App.run(
                App.with(Worker.class)
                        .withInitializer(context ->
                                context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor())),
                app -> {
                    assertThat(app.context().getBeanFactory().containsSingleton("worker"))
                            .isFalse();
                    assertThat(app.names()).contains("outer");

                    app.bean(Worker.class).outer(() -> App.compute(3));

                    assertThat(app.cpuMillis("outer")).isEqualTo(3);
                });
    }

    @Test
    void withNoRegistryTheEndpointStillCounts() {
        App.run(App.bare(Worker.class), app -> {
            app.bean(Worker.class).outer(() -> {});

            assertThat(app.report("timers[?(@.name == 'outer')].calls")).containsExactly(1L);
        });
    }

    @Test
    void aCompositeRegistryFeedsEachOfItsParts() {
        List<MeterRegistry> parts =
                List.of(new SimpleMeterRegistry(), new PrometheusMeterRegistry(PrometheusConfig.DEFAULT));
        CompositeMeterRegistry composite = new CompositeMeterRegistry();
        parts.forEach(composite::add);
        App.run(App.bare(Worker.class).withBean(MeterRegistry.class, () -> composite), app -> {
            app.bean(Worker.class).outer(() -> {});

            assertThat(parts)
                    .allMatch(part -> part.get("cputimed.cpu")
                                    .tag("name", "outer")
                                    .timer()
                                    .count()
                            == 1);
        });
    }
}
