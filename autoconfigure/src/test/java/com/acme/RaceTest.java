package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Threads;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class RaceTest {

    private static final int THREADS = 8;
    private static final int ROOTS_EACH = 625_000;

    @Test
    void tenMillionCallsRacingScrapesResetsAndSwitchesAreCountedExactly() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        App.run(App.bare(Worker.class).withBean(MeterRegistry.class, () -> registry), app -> {
            Worker worker = app.bean(Worker.class);
            Profiler profiler = app.bean(Profiler.class);
            Runnable nothing = () -> {};
            Runnable body = () -> {
                worker.inner(nothing);
                profiler.run("switched", nothing);
            };
            worker.outer(body);
            CountDownLatch callers = new CountDownLatch(THREADS);
            AtomicInteger rounds = new AtomicInteger();

            Threads.inParallel(THREADS + 1, thread -> {
                if (thread < THREADS) {
                    try {
                        IntStream.range(0, ROOTS_EACH).forEach(i -> worker.outer(body));
                    } finally {
                        callers.countDown();
                    }
                    return;
                }
                Map<String, Double> highest = new HashMap<>();
                while (callers.getCount() > 0) {
                    assertNoCounterFell(registry.scrape(), highest);
                    assertThat(app.report("timers[?(@.wall)].wall[?(@.min > @.mean || @.mean > @.max)]"))
                            .isEmpty();
                    app.endpoint().reset(null);
                    app.endpoint().setEnabled("switched", rounds.incrementAndGet() % 2 == 0);
                }
            });

            long roots = (long) THREADS * ROOTS_EACH + 1;
            assertThat(rounds.get()).isGreaterThan(2);
            assertThat(app.calls("outer")).isEqualTo(roots);
            assertThat(app.calls("inner")).isEqualTo(roots);
            assertThat(app.meters("cputimed.cpu", "inner").timer().count()).isEqualTo(roots);
            assertThat(app.calls("switched")).isBetween(2L, roots - 1);
            assertThat(app.selfMillis("outer") + app.selfMillis("inner") + app.selfMillis("switched"))
                    .isCloseTo(app.cpuMillis("outer"), within(0.001));
        });
    }

    @Test
    void autoTimersRacingScrapesAndResetsAreCountedExactlyAndNoCounterFalls() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        ApplicationContextRunner runner = App.bare(BusyTest.Application.class, BusyTest.Tiny.class, Worker.class)
                .withBean(MeterRegistry.class, () -> registry)
                .withPropertyValues("cputimed.auto=beans", "cputimed.measure.waits=true");
        App.run(runner, app -> {
            // Only its proxy times it, with or without the agent.
            BusyTest.Tiny tiny = app.context().getBean(BusyTest.Tiny.class);
            Worker worker = app.bean(Worker.class);
            int requests = 25_000;
            CountDownLatch callers = new CountDownLatch(THREADS);

            Threads.inParallel(THREADS + 1, thread -> {
                if (thread < THREADS) {
                    try {
                        IntStream.range(0, requests)
                                .forEach(i -> worker.outer(
                                        () -> IntStream.range(0, 10).forEach(tiny::next)));
                    } finally {
                        callers.countDown();
                    }
                    return;
                }
                Map<String, Double> highest = new HashMap<>();
                while (callers.getCount() > 0) {
                    assertNoCounterFell(registry.scrape(), highest);
                    app.endpoint().reset(null);
                }
            });

            assertNoCounterFell(registry.scrape(), new HashMap<>());
            assertThat(app.calls("Tiny.next")).isEqualTo(10L * THREADS * requests);
            assertThat(app.meters("cputimed.cpu", "Tiny.next").timer().count()).isEqualTo(10L * THREADS * requests);
            assertThat(app.selfMillis("outer") + app.selfMillis("Tiny.next"))
                    .isCloseTo(app.cpuMillis("outer"), withinPercentage(3));
        });
    }

    @Test
    void theEndpointLosesNoCallToRacingWritersAndReaders() {
        App.run(App.onRealClocks(Worker.class), app -> {
            Worker worker = app.bean(Worker.class);

            Threads.inParallel(
                    THREADS,
                    thread -> IntStream.range(0, 100_000).forEach(i -> {
                        worker.outer(() -> {});
                        if (i % 10_000 == 0) {
                            assertThat(app.text("text", null)).contains("outer");
                        }
                    }));

            assertThat(app.report("timers[:1].calls")).containsExactly(800_000L);
            assertThat(app.view("tree", "roots[*].calls")).containsExactly(800_000L);
        });
    }

    private static void assertNoCounterFell(String scrape, Map<String, Double> highest) {
        scrape.lines()
                .filter(line -> line.matches("cputimed_\\w+(_total|_count|_sum)\\{.*"))
                .forEach(line -> {
                    String series = line.substring(0, line.lastIndexOf(' '));
                    double value = Double.parseDouble(line.substring(series.length()));
                    assertThat(value).as(series).isGreaterThanOrEqualTo(highest.getOrDefault(series, 0.0));
                    highest.put(series, value);
                });
        assertThat(highest).isNotEmpty();
    }
}
