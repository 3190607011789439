package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.profile.Profiler;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.stereotype.Service;

/** What {@code auto} times on a busy thread is recorded later, and no reader may notice. */
class BusyTest {
    private static final String NAME = "Tiny.next";

    @AutoConfigurationPackage
    static class Application {}

    @Service
    public static class Tiny {
        public int next(int value) {
            return value + 1;
        }
    }

    @Service
    public static class Caller {
        public void call(Runnable callee) {
            callee.run();
        }
    }

    private static ApplicationContextRunner runner(String... more) {
        return App.bare(Application.class, Tiny.class)
                .withBean(
                        PrometheusMeterRegistry.class,
                        () -> new PrometheusMeterRegistry(PrometheusConfig.DEFAULT),
                        bean -> ((AbstractBeanDefinition) bean).setDestroyMethodName(""))
                .withPropertyValues("cputimed.auto=beans")
                .withPropertyValues(more);
    }

    /** Calls until some calls are not in the meters yet, and returns how many were made. */
    private static long callUntilSomeAreHeld(App app, long before) {
        Tiny tiny = app.bean(Tiny.class);
        long calls = before;
        boolean anyHeld = false;
        for (; !anyHeld && calls < before + 10_000_000; anyHeld = app.calls(NAME) < calls) {
            IntStream.range(0, 100).forEach(tiny::next);
            calls += 100;
        }
        assertThat(anyHeld).as("some calls wait to be recorded").isTrue();
        return calls;
    }

    @Test
    void everyCallIsThereForAScrapeForTheEndpointAndAtShutdown() {
        App.run(runner(), app -> {
            PrometheusMeterRegistry registry = app.bean(PrometheusMeterRegistry.class);
            long calls = callUntilSomeAreHeld(app, 0);
            assertThat(Thread.getAllStackTraces().keySet())
                    .extracting(Thread::getName)
                    .contains("cputimed-replay");
            assertThat(registry.scrape())
                    .containsPattern("cputimed_wall_seconds_count.*" + NAME + "\"} " + calls + "\n");

            calls = callUntilSomeAreHeld(app, calls);
            assertThat(app.report("timers[*].calls")).containsExactly(calls);

            calls = callUntilSomeAreHeld(app, calls);
            app.context().close();
            assertThat(registry.get("cputimed.wall").timer().count()).isEqualTo(calls);
        });
    }

    @Test
    void theEndpointSaysOnHowManyCallsAnEstimateRestsAndWithSamplingOffThereIsNone() {
        for (boolean sampling : List.of(true, false)) {
            App.run(runner("cputimed.sampling.enabled=" + sampling).withUserConfiguration(Caller.class), app -> {
                Caller caller = app.bean(Caller.class);
                Tiny tiny = app.bean(Tiny.class);
                app.bean(Profiler.class)
                        .run("job", () -> IntStream.range(0, 100_000).forEach(i -> caller.call(() -> tiny.next(i))));

                String ofTiny = "timers[?(@.name == '" + NAME + "')]";
                assertThat(app.report(ofTiny + ".cpu.count")).containsExactly(100_000L);
                assertThat(app.report(ofTiny + ".cpu.sampled"))
                        .hasSize(sampling ? 1 : 0)
                        .allMatch(calls -> (Long) calls < 50_000);
                assertThat(app.report(ofTiny + ".allocation.sampled")).isEqualTo(app.report(ofTiny + ".cpu.sampled"));
                assertThat(app.report("timers[?(@.name == 'job')]..sampled")).isEmpty();
            });
        }
    }

    @Test
    void theCostIsShownAndATinyMethodThatCausesItIsNamedWithTheLineThatEndsIt() {
        App.run(runner(), app -> {
            Tiny tiny = app.bean(Tiny.class);
            String advice = await().atMost(Duration.ofMinutes(1))
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(1))
                    .until(
                            () -> {
                                app.endpoint().reset(null);
                                IntStream.range(0, 1_000_000).forEach(tiny::next);
                                return app.view("process", "$..costAdvice").toString();
                            },
                            text -> text.contains("cputimed.exclude"));

            assertThat(advice).contains("cputimed.exclude=" + Tiny.class.getName() + "#next");
            double own = (Double) app.view("process", "$..ownCpu").get(0);
            assertThat(own).isPositive().isLessThan((Double)
                    app.view("process", "$..[?(@.processors)].cpu").get(0));
            assertThat(app.registry().get("cputimed.overhead").functionCounter().count())
                    .isGreaterThanOrEqualTo(own);
        });
    }
}
