package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnVirtualThreadJdks;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

class InsideTest {
    static class Opaque {
        private volatile boolean stopped;

        @CpuTimed("opaque")
        public void work(Worker worker) {
            while (!stopped) {
                mostly();
                partly();
                worker.inner(() -> Burn.steps(5_000_000));
            }
        }

        @CpuTimed("sleeping")
        public void sleep() {
            while (!stopped) {
                Burn.sleepMillis(20);
            }
        }

        @CpuTimed("repeating")
        public void repeat(Runnable work) {
            while (!stopped) {
                work.run();
            }
        }

        public void stop() {
            stopped = true;
        }

        /** Longer than a turn on a processor, or on a crowded machine the scheduler would choose where it is seen. */
        private void mostly() {
            Burn.steps(14_000_000);
        }

        private void partly() {
            Burn.steps(6_000_000);
        }
    }

    private static WebEndpointResponse<Object> look(App app, String name, String seconds) {
        return app.get("inside", "name", name, "seconds", seconds);
    }

    private static void whileRunning(Consumer<App> work, App.Body body) {
        App.run(App.onRealClocks(Opaque.class, Worker.class), app -> {
            new Thread(() -> work.accept(app)).start();
            try {
                body.run(app);
            } finally {
                app.bean(Opaque.class).stop();
            }
        });
    }

    @Test
    void privateHelpersGetTheirSharesAndTimedCalleesAndProxiesNone() {
        whileRunning(app -> app.bean(Opaque.class).work(app.bean(Worker.class)), app -> {
            // On a crowded machine a look takes fewer samples, so several add up.
            List<Object> looks = new ArrayList<>();
            ToDoubleFunction<String> sum = path -> looks.stream()
                    .flatMap(each -> JsonPath.<List<Integer>>read(each, path).stream())
                    .mapToInt(Integer::intValue)
                    .sum();
            while (looks.size() < 20 && sum.applyAsDouble("$[?(@.roots[0])].samples") < 300) {
                looks.add(look(app, "opaque", "8").getBody());
            }
            Object look = looks.stream()
                    .max(Comparator.comparing(each -> JsonPath.<Integer>read(each, "samples")))
                    .orElseThrow();
            double samples = sum.applyAsDouble("$[?(@.roots[0])].samples");
            double mostly = sum.applyAsDouble("roots..[?(@.method == 'mostly')].running") / samples;
            double partly = sum.applyAsDouble("roots..[?(@.method == 'partly')].running") / samples;
            System.out.println(mostly + " and " + partly + " of " + samples + " samples");
            assertThat(mostly).isCloseTo(0.7, within(0.1));
            assertThat(partly).isCloseTo(0.3, within(0.1));
            assertThat(JsonPath.<List<String>>read(look, "roots[*].method")).containsExactly("work");
            assertThat(JsonPath.<Long>read(look, "hottest[0].line")).isPositive();
            assertThat(JsonPath.<List<String>>read(look, "$..class"))
                    .noneMatch(name -> name.matches(".*(CGLIB|reflect|aop).*"));
        });
    }

    @Test
    void waitingIsToldFromRunningAndOneLookRunsAtATime() {
        whileRunning(app -> app.bean(Opaque.class).sleep(), app -> {
            List<WebEndpointResponse<Object>> looks = new CopyOnWriteArrayList<>();
            Threads.inParallel(2, each -> looks.add(look(app, "sleeping", "2")));

            assertThat(looks).extracting(WebEndpointResponse::getStatus).containsExactly(409, 200);
            Object look = looks.get(1).getBody();
            assertThat(JsonPath.<Integer>read(look, "waiting"))
                    .isGreaterThan(9 * JsonPath.<Integer>read(look, "running"));
            assertThat(JsonPath.<String>read(look, "hottest[0].method")).isEqualTo("sleepMillis");
        });
    }

    @Test
    void whereAStackIsSlowToTakeThereAreFewerSamples() {
        ForkedTests.run(Tools.java(17), List.of("-XX:+UseSerialGC"), WithLongStops.class);
    }

    @ParameterizedTest
    @OnVirtualThreadJdks
    void aVirtualThreadThatLooksNeedsNoFreeCarrier(int release) {
        ForkedTests.run(
                Tools.java(release), Tools.brief("-Djdk.virtualThreadScheduler.parallelism=1"), OnOneCarrier.class);
    }

    /** With this collector, a compiled loop over an int has no safepoint, and all threads wait for its end. */
    static class WithLongStops {
        private static volatile long sink = 1;

        private static long sum(int steps) {
            long x = sink;
            for (int i = 0; i < steps; i++) {
                x = x * 31 + (x >>> 7) + i;
            }
            return x;
        }

        @Test
        void threadsStandStillForATwentiethOfTheTime() {
            IntStream.range(0, 20_000).forEach(i -> sink = sum(1_000));
            whileRunning(app -> app.bean(Opaque.class).repeat(() -> sink = sum(20_000_000)), app -> {
                Object look = look(app, "repeating", "4").getBody();

                assertThat(JsonPath.<Integer>read(look, "samples")).isBetween(1, 150);
                assertThat(JsonPath.<Double>read(look, "stopped")).isBetween(0.1, 0.5);
                assertThat(JsonPath.<String>read(look, "note")).contains("slow to take");
            });
        }
    }

    static class OnOneCarrier {
        @Test
        void computingIsSeenAndCalledRunning() {
            Runnable work = () -> {
                Burn.steps(10_000_000);
                Burn.sleepMillis(5);
            };
            whileRunning(
                    app -> Threads.virtual()
                            .execute(() -> app.bean(Opaque.class).repeat(work)),
                    app -> {
                        Object look = Threads.virtual()
                                .submit(() -> look(app, "repeating", "3").getBody())
                                .get();

                        assertThat(JsonPath.<String>read(look, "hottest[0].method"))
                                .isEqualTo("steps");
                        assertThat(JsonPath.<Integer>read(look, "hottest[0].selfWaiting"))
                                .isZero();
                        assertThat(JsonPath.<List<Integer>>read(
                                                look, "hottest[?(@.method == 'sleepMillis')].selfWaiting")
                                        .get(0))
                                .isPositive();
                    });
        }
    }

    @Test
    void tooFewSamplesAndBadRequestsAreSaid() {
        App.run(App.onRealClocks(Worker.class), app -> {
            Object idle = look(app, "outer", "50ms").getBody();

            assertThat(JsonPath.<String>read(idle, "note")).contains("Too few samples");
            assertThat(JsonPath.<List<?>>read(idle, "roots")).isEmpty();
            assertThat(Stream.of("31", "0", "soon")
                            .map(seconds -> look(app, "outer", seconds).getStatus()))
                    .containsOnly(400);
            assertThat(look(app, null, "1").getStatus()).isEqualTo(400);
            assertThat(look(app, "typo", "1").getStatus()).isEqualTo(404);
        });
    }
}
