package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.profile.Profiler;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** Periods by their instants, and what the page is sent. */
class SpansTest {
    @SuppressWarnings("TypeParameterUnusedInFormals") // As JsonPath's own.
    private static <T> T read(WebEndpointResponse<Object> response, String path) {
        return JsonPath.read(response.getBody(), path);
    }

    private static String text(WebEndpointResponse<Object> response) {
        return new String((byte[]) response.getBody(), StandardCharsets.UTF_8);
    }

    @Test
    void whatThePageShowedIsWhatEveryViewGivesForItsSpanLater() {
        App.run(App.with(), app -> {
            Profiler profiler = app.bean(Profiler.class);
            profiler.run("shown", () -> profiler.run("inner", () -> App.compute(2_000)));
            profiler.run("beside", () -> App.compute(1));
            WebEndpointResponse<Object> page = app.get("page", "last", "1m");
            String from = read(page, "from");
            String to = read(page, "to");
            profiler.run("later", () -> App.compute(6_000));

            for (String view : List.of("", "process", "tree", "slow", "snapshot", "diagnosis")) {
                assertThat(SpansTest.<Map<String, Object>>read(app.get(view, "from", from, "to", to), "$"))
                        .as(view)
                        .containsEntry("from", from)
                        .containsEntry("to", to);
            }
            assertThat(text(app.get("folded", "from", from, "to", to)))
                    .isEqualTo("shown;inner 2000000000\nbeside 1000000\n");
            assertThat(text(app.get("folded", "from", from, "to", to, "filter", "SHOWN")))
                    .isEqualTo("shown;inner 2000000000\n");
            assertThat(text(app.get("csv", "from", from, "filter", "inner")).lines())
                    .hasSize(2)
                    .first()
                    .asString()
                    .contains(",errors,wait_processor_seconds,")
                    .endsWith(",statement");
            assertThat(text(app.get("text", "from", from, "filter", "inner")))
                    .contains("shown", "inner")
                    .doesNotContain("beside", "later");
            assertThat(app.get("csv", "instance", "another 1 " + from).getStatus())
                    .isEqualTo(409);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "tree, from, 2001-01-01T00:00:00Z, to, 2001-01-01T00:01:00Z, is gone",
        "tree, from, 2999-01-01T00:00:00Z, to, 2999-01-01T00:01:00Z, future",
        "tree, from, yesterday, to, today, from must be an instant",
        "tree, to, 2001-01-01T00:00:00Z, last, 1m, needs from",
        "tree, last, 1m, ago, 0banana, ago must be",
        "inside, pool, main, seconds, 1ns, seconds from 1",
        "inside, name, a, callees, maybe, true or false",
        "'', name, nope, last, 1m, No timer"
    })
    void aRefusalSaysWhy(String view, String key, String value, String otherKey, String otherValue, String words) {
        App.run(
                App.with(),
                app -> assertThat(text(app.get(view, key, value, otherKey, otherValue)))
                        .contains(words));
    }

    @Test
    void ofFiveThousandBusyTimersThePageGetsWhatItDrawsAndAReportSaysThatItWasCut() {
        App.run(App.with(), app -> {
            Profiler profiler = app.bean(Profiler.class);
            for (int slice = 0; slice < 14; slice++) {
                IntStream.range(0, 5_000).forEach(i -> profiler.run("timer " + i, () -> App.compute(i < 100 ? 2 : 1)));
                app.get("timeline");
            }
            WebEndpointResponse<Object> page = app.get("page", "last", "1m");

            assertThat(JsonPath.parse(page.getBody()).jsonString().length()).isLessThan(400_000);
            assertThat(SpansTest.<List<Object>>read(page, "tables.timers.rows")).hasSize(200);
            assertThat(SpansTest.<List<Double>>read(page, "roots[*].cpu.self").stream()
                            .mapToDouble(Double::doubleValue)
                            .sum())
                    .isCloseTo(SpansTest.<Double>read(page, "process.period"), withinPercentage(0.1));
            assertThat(SpansTest.<List<String>>read(
                            app.get("page", "filter", "timer 4999"), "tables.timers.rows[*].name"))
                    .as("the matches, and what a paused page needs without the filter")
                    .startsWith("timer 4999")
                    .hasSize(201);
            assertThat(SpansTest.<Double>read(app.get("changes", "last", "10s", "ago", "30s"), "ago"))
                    .isBetween(27.0, 33.0);
            assertThat(text(app.get("report", "last", "1m")))
                    .hasSizeLessThan(5_000_000)
                    .contains("\"cut\":true");
        });
    }

    @Test
    void inAStretchInsideALongCallItsRowHasTheCpuTimeThatTheFlameGraphGivesIt() {
        App.run(App.with(), app -> {
            Profiler profiler = app.bean(Profiler.class);
            profiler.run("runaway", () -> {
                profiler.run("inner", () -> App.compute(10_000));

                assertThat(app.view("page", "tables.timers.rows[?(@.name == 'runaway' && !@.idle)].unfinishedCpu"))
                        .containsExactly(10.0);
            });
        });
    }

    @Test
    void aLookTakesInCalleesOnRequestGoesOnUnderItsIdAndStaysShallow() {
        App.run(App.onRealClocks(), app -> {
            Profiler profiler = app.bean(Profiler.class);
            CompletableFuture<Void> done = new CompletableFuture<>();
            Thread thread =
                    new Thread(() -> profiler.run("outer", () -> profiler.run("inner", () -> descend(300, done))));
            thread.start();
            try {
                await().until(() -> thread.getState() == Thread.State.WAITING);
                WebEndpointResponse<Object> first =
                        app.get("inside", "name", "outer", "callees", "true", "seconds", "1", "look", "a");
                WebEndpointResponse<Object> second =
                        app.get("inside", "name", "outer", "callees", "true", "seconds", "1", "look", "a");

                assertThat(SpansTest.<Double>read(second, "period")).isEqualTo(2);
                assertThat(SpansTest.<Integer>read(second, "samples")).isGreaterThan(read(first, "samples"));
                assertThat(SpansTest.<List<Object>>read(second, "roots..children"))
                        .hasSizeLessThanOrEqualTo(80);
                assertThat(SpansTest.<Integer>read(app.get("inside", "name", "outer", "seconds", "1"), "samples"))
                        .isZero();
            } finally {
                done.complete(null);
            }
        });
    }

    private static void descend(int levels, CompletableFuture<Void> done) {
        if (levels == 0) {
            done.join();
        } else {
            descend(levels - 1, done);
        }
    }
}
