package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Go's own pprof reads the profiles. */
class PprofTest {
    private static final String ROUTE = "GET /owners/{id} (ü)";

    @TempDir
    Path folder;

    private static void serve(App app, int requests) {
        Profiler profiler = app.bean(Profiler.class);
        IntStream.range(0, requests)
                .forEach(i -> profiler.run(ROUTE, () -> {
                    App.compute(2);
                    profiler.run("find", () -> {
                        App.compute(3);
                        App.idle(40);
                    });
                }));
    }

    private Path save(App app, String file, String... parameters) throws IOException {
        return Files.write(
                folder.resolve(file), (byte[]) app.get("pprof", parameters).getBody());
    }

    /** Each function's own and total figure. */
    private static List<String> top(Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(Tools.onPath("go"), "tool", "pprof", "-top"));
        command.addAll(List.of(arguments));
        return Child.run(command)
                .lines()
                .dropWhile(line -> !line.contains("flat%"))
                .skip(1)
                .map(line -> line.strip().split(" +", 6))
                .map(columns -> columns[5] + " " + columns[0] + " " + columns[3])
                .toList();
    }

    @Test
    void itAgreesWithTheMetersAndInstancesCanBeMergedAndSubtracted() {
        App.run(App.with(), app -> {
            serve(app, 10);

            assertThat(top("-unit=ms", save(app, "one")))
                    .containsExactly(
                            "find %.0fms %.0fms".formatted(app.selfMillis("find"), app.cpuMillis("find")),
                            ROUTE + " 20ms %.0fms".formatted(app.cpuMillis(ROUTE)));
            assertThat(top("-unit=ms", save(app, "wall", "metric", "wall")))
                    .containsExactly("find 430ms 430ms", ROUTE + " 20ms 450ms");
            assertThat(top(save(app, "calls", "metric", "calls"))).contains("find 10 10");
            assertThat(app.get("pprof", "metric", "heap").getStatus()).isEqualTo(400);
        });
        App.run(App.with(), app -> {
            serve(app, 30);
            Path two = save(app, "two");

            assertThat(top("-unit=ms", folder.resolve("one"), two))
                    .containsExactly("find 120ms 120ms", ROUTE + " 80ms 200ms");
            assertThat(top("-unit=ms", "-diff_base=" + folder.resolve("one"), two))
                    .containsExactly("find 60ms 60ms", ROUTE + " 40ms 100ms");
        });
    }

    @Test
    void aScrapeOfSoManySecondsHasOnlyWhatRanDuringThem() {
        App.run(App.with(), app -> {
            serve(app, 10);
            CompletableFuture<Object> scrape = new CompletableFuture<>();
            Thread scraper = new Thread(
                    () -> scrape.complete(app.get("pprof", "seconds", "2").getBody()));
            scraper.start();
            await().until(() -> Stream.of(scraper.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().startsWith("sleep")));

            serve(app, 4);

            assertThat(top("-unit=ms", Files.write(folder.resolve("delta"), (byte[]) scrape.join())))
                    .containsExactly("find 12ms 12ms", ROUTE + " 8ms 20ms");
        });
    }
}
