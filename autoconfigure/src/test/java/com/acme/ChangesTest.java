package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.profile.Profiler;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChangesTest {
    private static void minute(App app, Map<String, int[]> callsAndMillis) {
        Profiler profiler = app.bean(Profiler.class);
        for (int slice = 0; slice < 6; slice++) {
            long[] spent = new long[1];
            callsAndMillis.forEach((name, load) -> IntStream.range(0, load[0]).forEach(call -> {
                profiler.run(name, () -> App.compute(load[1]));
                spent[0] += load[1];
            }));
            App.idle(10_000 - spent[0]);
            app.view("timeline", "slices");
        }
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // As JsonPath's own.
    private static <T> T read(App app, String view, String last, String ago, String path) {
        return JsonPath.read(app.get(view, "last", last, "ago", ago).getBody(), path);
    }

    @Test
    void trafficThatBeginsIsNoChangeButARouteThatGetsMoreOfItIs() {
        App.run(App.with(), app -> {
            minute(app, Map.of());
            App.idle(40_000);
            app.get("timeline");
            for (int i = 0; i < 3; i++) {
                minute(app, Map.of("report", new int[] {100, 5}));
                assertThat(app.view("diagnosis", "findings[?(@.kind == 'change')]"))
                        .isEmpty();
            }
            minute(app, Map.of("report", new int[] {1_300, 5}));

            assertThat(app.view("diagnosis", "findings[?(@.kind == 'change')].text"))
                    .singleElement()
                    .asString()
                    .startsWith("report takes 0.6 more cores, as it is called 13 times as often");
        });
    }

    @Test
    void aRiseIsDividedIntoTrafficAndRegressionAndLuckIsNotAnnounced() {
        App.run(App.with(), app -> {
            minute(
                    app,
                    Map.of(
                            "dearer",
                            new int[] {100, 10},
                            "busier",
                            new int[] {100, 10},
                            "gone",
                            new int[] {50, 10},
                            "rare",
                            new int[] {1, 300}));
            minute(app, Map.of());
            minute(
                    app,
                    Map.of(
                            "dearer",
                            new int[] {100, 31},
                            "busier",
                            new int[] {200, 10},
                            "new",
                            new int[] {50, 10},
                            "rare",
                            new int[] {2, 300}));

            List<Map<String, Object>> timers = read(app, "changes", "1m", "2m", "timers[*]");
            assertThat(timers)
                    .extracting(timer -> timer.get("name"))
                    .containsExactly("dearer", "busier", "new", "rare", "gone");
            assertThat(timers)
                    .extracting(timer -> Math.round((Double) timer.get("fromCalls") * 100))
                    .containsExactly(0L, 10L, 5L, 3L, -5L);
            assertThat(timers)
                    .extracting(timer -> Math.round((Double) timer.get("fromCost") * 100))
                    .containsExactly(21L, 0L, 0L, 0L, 0L);
            assertThat(timers)
                    .extracting(timer -> timer.get("text"))
                    .containsExactly(
                            "dearer: +0.2 cores, as each call costs 3.1 times as much",
                            "busier: +0.1 cores, as it is called 2.0 times as often",
                            "new: +0.05 cores, as it was not called before",
                            null,
                            "gone: -0.05 cores, as it is no longer called");
            assertThat(ChangesTest.<List<Long>>read(app, "tree", "1m", "2m", "roots[?(@.name == 'busier')].calls"))
                    .containsExactly(600L);
            assertThat(ChangesTest.<List<Double>>read(
                            app, "timeline", null, null, "slices[*].timers[?(@.name == 'dearer')].cores"))
                    .startsWith(0.1)
                    .endsWith(0.31);
            assertThat(app.get("changes", "last", "1m", "ago", "10m").getStatus())
                    .isEqualTo(400);
        });
    }
}
