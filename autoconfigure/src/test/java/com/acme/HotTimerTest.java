package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.Clocks;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hot timers take a short cut into Prometheus's meters, which must never show. */
class HotTimerTest {

    @ParameterizedTest
    @ValueSource(strings = {"plain", "buckets", "percentiles"})
    void aTimerEndsUpAsIfEveryCallHadBeenRecordedInFull(String kind) {
        MockClock time = new MockClock();
        MeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT, new PrometheusRegistry(), time);
        registry.config().meterFilter(new MeterFilter() {
            @Override
            public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
                return DistributionStatisticConfig.builder()
                        .serviceLevelObjectives(kind.equals("buckets") ? new double[] {500} : new double[0])
                        .percentiles(kind.equals("percentiles") ? new double[] {0.5} : new double[0])
                        .build()
                        .merge(config);
            }
        });
        Timer twin = Timer.builder("twin")
                .minimumExpectedValue(Duration.ofNanos(10_000))
                .register(registry);
        App.run(
                App.bare(Worker.class)
                        .withBean(Clocks.class, () -> App.CLOCKS)
                        .withBean(MeterRegistry.class, () -> registry),
                app -> {
                    Random random = new Random(1);
                    for (int longest : new int[] {100_000, 1000, 10}) {
                        for (int i = 0; i < 5000; i++) {
                            Duration call = Duration.ofNanos(random.nextInt(longest));
                            app.bean(Worker.class).outer(() -> App.CLOCKS.compute(call));
                            twin.record(call);
                        }

                        for (String meter : List.of("cputimed.wall", "cputimed.cpu")) {
                            assertThat(app.meters(meter, "outer").timer().takeSnapshot())
                                    .hasToString(twin.takeSnapshot().toString());
                        }
                        // Long enough for the maximum to be forgotten.
                        time.add(Duration.ofMinutes(10));
                        App.idle(600_000);
                    }
                });
    }
}
