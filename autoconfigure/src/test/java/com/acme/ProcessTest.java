package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.CpuTimer;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import io.micrometer.core.instrument.FunctionCounter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

class ProcessTest {
    private static Map<String, Double> pools(App app) {
        app.view("process", "pools");
        return app.registry().find("cputimed.threads.cpu").functionCounters().stream()
                .collect(Collectors.toMap(counter -> counter.getId().getTag("pool"), FunctionCounter::count));
    }

    private static double sum(Map<String, Double> pools) {
        return pools.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void poolsAddUpToTheProcessWithShortLivedThreadsAboutAndNeverFall() {
        ExecutorService hashers = Executors.newFixedThreadPool(2, new CustomizableThreadFactory("hasher-"));
        App.run(App.onRealClocks(Worker.class), app -> {
            Map<String, Double> before = pools(app);
            CpuTimer process = CpuTimer.ofProcess(Clocks.system());
            hashers.invokeAll(Collections.nCopies(2, Executors.callable(() -> Burn.cpuMillis(250))));
            IntStream.range(0, 100).forEach(i -> Threads.onAnother(() -> Burn.cpuMillis(10)));
            System.gc();
            await().until(() -> pools(app).containsKey("hasher"));

            Map<String, Double> after = pools(app);
            double truth = process.elapsed().cpu().orElseThrow().toNanos() / 1e9;
            System.out.println("Pools " + (sum(after) - sum(before)) + " s, process " + truth + " s");
            assertThat(sum(after) - sum(before)).isCloseTo(truth, withinPercentage(5));
            assertThat(after.get("hasher")).isCloseTo(0.5, withinPercentage(10));
            assertThat(after).containsKeys("gc", "jit", "other");
            before.forEach((pool, cpu) -> assertThat(after.get(pool)).isGreaterThanOrEqualTo(cpu));
        });
        hashers.shutdown();
    }

    @Test
    void poolsAreCappedAndABusyOneTakesThePlaceOfAnIdleOne() {
        App.run(App.onRealClocks(Worker.class), app -> {
            for (int i = 0; i < 100; i++) {
                String name = "client " + (char) ('a' + i / 26) + (char) ('a' + i % 26);
                runAs(app, name, 0);
            }

            assertThat(app.view("process", "pools")).hasSizeBetween(60, 68);
            assertThat(app.report("limits[?(@.name == 'pools')].folded"))
                    .singleElement()
                    .matches(folded -> (Long) folded > 30);

            runAs(app, "nightly-report-1", 200);
            await().untilAsserted(() -> assertThat(pools(app))
                    .hasSizeLessThan(69)
                    .hasEntrySatisfying("nightly-report", cpu -> assertThat(cpu).isGreaterThan(0.17)));
        });
    }

    @Test
    void aThreadIsReadAgainBeforeTheSliceEndsWhileNobodyAsks() {
        App.run(App.with(Worker.class), app -> {
            Pools pools = app.bean(Views.class).running().pools();
            Threads.onAnother(() -> {
                Thread.currentThread().setName("nightly-report-1");
                for (long round = 1; round <= 2; round++) {
                    long used = round * 50_000_000;
                    Burn.cpuMillis(55);
                    await().pollInSameThread()
                            .atMost(Duration.ofSeconds(30))
                            .untilAsserted(
                                    () -> assertThat(pools.used(Period.ALL).get("nightly-report"))
                                            .isGreaterThan(used));
                }
            });
        });
    }

    @Test
    void serialNumbersAndHashesMakeNoNewPools() {
        App.run(App.onRealClocks(Worker.class), app -> {
            for (int i = 1; i <= 8; i++) {
                for (String name : List.of(
                        "pool-?-thread-1",
                        "HttpClient-?-Worker-0",
                        "qtp18273645?-17",
                        "orders-?-C-1",
                        "web-nio-808?-exec-3")) {
                    runAs(app, name.replace("?", "" + i), 0);
                }
            }

            assertThat(app.view(
                            "process",
                            "pools[?(@.name =~ /(pool-.-thread|HttpClient-.-Worker|qtp|orders|web).*/)].name"))
                    .containsOnly(
                            "pool-N-thread",
                            "HttpClient-N-Worker",
                            "qtpN",
                            "orders-N-C",
                            "web-nio-8081-exec",
                            "web-nio-8082-exec",
                            "web-nio-8083-exec",
                            "web-nio-8084-exec",
                            "web-nio-N-exec");
        });
    }

    private static void runAs(App app, String name, long millis) {
        Threads.onAnother(() -> {
            Thread.currentThread().setName(name);
            Burn.cpuMillis(millis);
            app.view("process", "pools");
        });
    }

    @Test
    void theViewSaysHowMuchTimersExplainAndWhatToSwitchOn() {
        App.run(App.onRealClocks(Worker.class), app -> {
            app.endpoint().reset(null);
            app.bean(Worker.class).outer(() -> Burn.cpuMillis(100));
            Burn.cpuMillis(300);

            Map<?, ?> view = (Map<?, ?>) app.get("process", "last", "1m").getBody();
            assertThat((Double) view.get("timedCpu")).isBetween(0.099, 0.12);
            assertThat((Double) view.get("cpu")).isGreaterThan(0.38);
            assertThat((Double) view.get("explained")).isBetween(0.02, 0.3);
            assertThat(view.get("advice")).asString().contains("cputimed.auto=all");
        });
    }

    @Test
    void aSnapshotShowsOneMomentWhileCallsGoOn() {
        App.run(App.with(Worker.class), app -> {
            Worker worker = app.bean(Worker.class);
            worker.outer(() -> App.compute(1));
            AtomicBoolean done = new AtomicBoolean();
            CompletableFuture<Void> calls = CompletableFuture.runAsync(
                    () -> {
                        while (!done.get()) {
                            worker.outer(() -> App.CLOCKS.compute(Duration.ofNanos(100)));
                        }
                    },
                    work -> new Thread(work).start());
            try {
                for (int i = 0; i < 50; i++) {
                    Object snapshot = app.get("snapshot").getBody();
                    assertThat(JsonPath.<Double>read(snapshot, "tree.roots[0].cpu.total"))
                            .isEqualTo(JsonPath.<Double>read(snapshot, "report.timers[0].cpu.total"))
                            .isEqualTo(JsonPath.<Double>read(snapshot, "process.timedCpu"));
                }
            } finally {
                done.set(true);
            }
            calls.join();
        });
    }

    @Test
    void eachViewTakesAPeriod() {
        App.run(App.with(Worker.class).withPropertyValues("cputimed.measure.allocation=false"), app -> {
            app.bean(Worker.class).outer(() -> App.compute(400));
            App.idle(120_000);
            app.view("tree", "roots");
            app.bean(Worker.class).outer(() -> App.compute(3));
            Function<String, String> text =
                    view -> new String((byte[]) app.get(view, "last", "30s").getBody(), StandardCharsets.UTF_8);

            assertThat(JsonPath.<Double>read(
                            app.get("", "name", "outer", "last", "30s").getBody(), "timers[0].cpu.max"))
                    .isEqualTo(0.003);
            assertThat(JsonPath.<Long>read(app.get("tree", "last", "15m").getBody(), "roots[0].calls"))
                    .isEqualTo(2);
            assertThat(text.apply("folded")).isEqualTo("outer 3000000\n");
            assertThat(text.apply("csv")).contains(",1,0.003000000,");
            assertThat(text.apply("text")).contains("Self CPU").doesNotContain("n/a", "Allocated");
            for (String last : List.of("soon", "0", "-5m", "16m")) {
                assertThat(app.get("", "last", last).getStatus()).as(last).isEqualTo(400);
                assertThat(app.get("slow", "last", last).getStatus()).as(last).isEqualTo(400);
            }
        });
    }
}
