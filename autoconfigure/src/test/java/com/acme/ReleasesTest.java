package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.release.ReleaseName;
import io.github.cputimed.profile.Profiler;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Each release is a context on manual clocks. A call is written as its name, its microseconds, and its callees. */
class ReleasesTest {
    private static final Call FIND = call("find", 400);
    private static final List<Call> UNCHANGED =
            List.of(call("search", 500, call("match", 900)), call("help", 300, call("render", 700)));

    @TempDir
    Path folder;

    private record Call(String name, int micros, List<Call> callees) {
        void run(Profiler profiler, double machine) {
            profiler.run(name, () -> {
                App.CLOCKS.compute(Duration.ofNanos(Math.round(1_000 * micros * machine)));
                callees.forEach(callee -> callee.run(profiler, machine));
            });
        }
    }

    private static Call call(String name, int micros, Call... callees) {
        return new Call(name, micros, List.of(callees));
    }

    private ApplicationContextRunner release(String name) {
        return App.with()
                .withPropertyValues(
                        "spring.application.name=shop",
                        "cputimed.incidents.directory=" + folder,
                        "cputimed.release.warm-up=0",
                        "cputimed.release.name=" + name);
    }

    private static void serve(App app, int requests, double machine, Call... routes) {
        Stream.concat(UNCHANGED.stream(), Stream.of(routes))
                .forEach(route ->
                        IntStream.range(0, requests).forEach(i -> route.run(app.bean(Profiler.class), machine)));
    }

    private void remember(String name, Call... routes) {
        App.run(release(name), app -> serve(app, 3_000, 1, routes));
    }

    private static Object of(App app, String route, String field) {
        return app.view("compare", "routes[?(@.name == '" + route + "')]." + field)
                .get(0);
    }

    private List<File> baselines() {
        return List.of(folder.toFile().listFiles((in, name) -> name.endsWith(".baseline")));
    }

    @Test
    void onASlowerMachineUnderOtherTrafficOnlyWhatHasChangedIsDearerAndHasItsCause() {
        remember(
                "1.0",
                call("orders", 100, call("service", 100, call("map", 600)), FIND),
                call("cart", 100, FIND),
                call("split", 100, call("all", 900)),
                call("pay", 800, FIND),
                call("tidy", 100, call("sweep", 900)),
                call("rare", 100));

        App.run(release("1.1"), app -> {
            serve(
                    app,
                    5_000,
                    1.3,
                    call("orders", 100, call("service", 100, call("map", 800)), FIND),
                    call("cart", 100, FIND, FIND),
                    call("split", 100, call("all", 200, call("part", 700))),
                    call("pay", 800, FIND, call("audit", 10)),
                    call("tidy", 100, call("sweep", 400)));
            call("rare", 900).run(app.bean(Profiler.class), 1.3);

            assertThat(app.view("compare", "routes[*].text"))
                    .containsExactlyInAnyOrder(
                            "Since 1.1, cart calls find 2 times a run instead of 1, and takes 80% more CPU time.",
                            "Since 1.1, orders takes 17% more CPU time, in map.",
                            "Since 1.1, pay calls audit 1 time a run instead of 0.",
                            "Since 1.1, tidy takes 50% less CPU time, in sweep.");
            assertThat(Stream.of("orders", "cart", "pay").map(route -> of(app, route, "cause.kind")))
                    .containsExactly("cost", "calls", "new");
            assertThat(of(app, "orders", "cause.caller")).isEqualTo("service");
            assertThat(Stream.of("search", "split", "tidy", "rare").map(route -> of(app, route, "verdict")))
                    .containsExactly("same", "same", "cheaper", "unknown");
            assertThat((double) of(app, "cart", "cpu.before")).isCloseTo(0.0005, within(1e-9));
            assertThat((double) app.view("compare", "$..machineFactor").get(0)).isCloseTo(1.3, within(0.001));
            assertThat(app.view("diagnosis", "findings[?(@.kind == 'release')].name"))
                    .containsExactlyInAnyOrder("orders", "cart");
            assertThat(app.view("page", "release.roots..[?(@.rise)].name"))
                    .contains("map")
                    .doesNotContain("match", "service");
            assertThat(app.text("report", null)).contains("orders takes 17% more CPU time");
            await().untilAsserted(() -> assertThat(app.registry()
                            .find("cputimed.release.dearer")
                            .tag("release", "1.1")
                            .gauges())
                    .singleElement()
                    .matches(gauge -> gauge.value() == 2));
        });
    }

    @Test
    void aMethodIsJudgedByItsOwnNoiseAndAFewMicrosecondsAreNoChange() {
        BiConsumer<App, Integer> traffic = (app, more) -> {
            Call format = call("format", 100 + 20 * more);
            serve(
                    app,
                    3_000,
                    1,
                    call("export", 10, call("load", 500), format),
                    call("ping", 60, call("pong", 20 + more)));
            serve(app, 10, 1, call("export", 10, call("load", 150_000), format));
        };
        App.run(release("1.0"), app -> traffic.accept(app, 0));

        App.run(release("1.1"), app -> {
            traffic.accept(app, 10);

            assertThat(app.view("compare", "routes[*].text"))
                    .containsExactly("Since 1.1, export takes 18% more CPU time, in format.");
        });
    }

    @Test
    void shortMethodsThatWereSlowOnABusyMachineDoNotHideALongOneThatIsDearer() {
        BiFunction<Integer, Integer, Call[]> routes = (ofShortOnes, ofMap) -> new Call[] {
            call(
                    "form",
                    0,
                    IntStream.range(0, 80)
                            .mapToObj(i -> call("field " + i, ofShortOnes))
                            .toArray(Call[]::new)),
            call(
                    "orders",
                    200,
                    call("map", ofMap),
                    call("a", ofShortOnes),
                    call("b", ofShortOnes),
                    call("c", ofShortOnes))
        };
        remember("1.0", routes.apply(25, 800));

        App.run(release("1.1"), app -> {
            serve(app, 2_000, 1, routes.apply(10, 920));

            assertThat(app.view("compare", "routes[?(@.verdict == 'dearer')].text"))
                    .containsExactly("Since 1.1, orders takes 7% more CPU time, in map.");
        });
    }

    @Test
    void onAFasterMachineALoopThatTakesAsLongAsBeforeIsNotDearer() {
        remember("1.0", call("sign", 10, call("hash", 700)), call("orders", 300, call("map", 300)));

        App.run(release("1.1"), app -> {
            serve(app, 3_000, 0.7, call("sign", 10, call("hash", 1_000)), call("orders", 300, call("map", 600)));

            assertThat(app.view("compare", "routes[*].text"))
                    .containsExactly("Since 1.1, orders takes 50% more CPU time, in map.");
        });
    }

    @Test
    void instancesAreMergedACopyCountsOnceAndAnOlderBaseCanBeChosen() throws IOException {
        remember("1.0", call("cart", 100, FIND));
        Files.copy(baselines().get(0).toPath(), folder.resolve("load test (1).baseline"));
        remember("1.1", call("cart", 100, FIND, FIND));
        remember("1.1", call("cart", 100, FIND, FIND));

        App.run(release("1.2"), app -> {
            serve(app, 100, 1, call("cart", 100, FIND, FIND));

            assertThat(app.view("releases", "releases[*].release")).containsExactly("1.2", "1.1", "1.0");
            assertThat(app.view("releases", "releases[*].instances")).containsExactly(1, 2, 1);
            assertThat(of(app, "cart", "requests.before")).isEqualTo(6_000.0);
            assertThat(JsonPath.<String>read(app.get("compare", "base", "1.0").getBody(), "routes[0].verdict"))
                    .isEqualTo("dearer");
            assertThat(app.get("compare", "base", "0.9").getStatus()).isEqualTo(404);
        });
    }

    @Test
    void aRouteWhoseMethodsAreAllSlowerIsUnknownUntilItHasHadTimeToBeCompiled() {
        remember("1.0", call("rare", 10, call("a", 10), call("b", 10), call("c", 10)));

        App.run(release("1.1"), app -> {
            Call slower = call("rare", 30, call("a", 30), call("b", 30), call("c", 30));
            serve(app, 2_000, 1, slower);
            assertThat(of(app, "rare", "verdict")).isEqualTo("unknown");

            serve(app, 14_000, 1, slower);
            assertThat(of(app, "rare", "verdict")).isEqualTo("dearer");
        });
    }

    @Test
    void aRiseThatNoMethodAccountsForAloneIsUnknownUntilTheRouteHasHadTimeToBeCompiled() {
        BiFunction<Integer, Integer, Call> owners = (find, select) -> call(
                "owners",
                100,
                call("view", 500),
                call("a", 100),
                call("b", 100),
                call("find", find, call("select", select)));
        remember("1.0", owners.apply(80, 30));

        App.run(release("1.1"), app -> {
            serve(app, 2_000, 1, owners.apply(140, 70));
            assertThat(of(app, "owners", "verdict")).isEqualTo("unknown");

            serve(app, 14_000, 1, owners.apply(140, 70));
            assertThat(of(app, "owners", "verdict")).isEqualTo("dearer");
        });
    }

    @Test
    void warmUpAndIncidentsAreLeftOut() {
        remember("1.0", call("cart", 100));

        App.run(release("1.1").withPropertyValues("cputimed.release.warm-up=1m"), app -> {
            serve(app, 100, 1, call("cart", 9_000));
            assertThat(app.view("compare", "$..note")).containsExactly("This release is still warming up.");
            App.idle(60_000);
            app.get("compare");
            serve(app, 3_000, 1, call("cart", 100));
            app.get("compare");
            App.idle(11_000);
            app.get("compare");

            serve(app, 100, 1, call("cart", 9_000));
            app.bean(TimedApplication.class).engine().noteTrouble();

            assertThat(of(app, "cart", "requests.after")).isEqualTo(3_000.0);
            assertThat(of(app, "cart", "verdict")).isEqualTo("same");
        });
    }

    @Test
    void tenReleasesAreKeptAndAFileWithAProblemIsListedAndNeverDeleted() throws IOException {
        remember("0");
        byte[] whole = Files.readAllBytes(baselines().get(0).toPath());
        String text =
                new String(new GZIPInputStream(new ByteArrayInputStream(whole)).readAllBytes(), StandardCharsets.UTF_8);
        Files.write(folder.resolve("cut.baseline"), Arrays.copyOf(whole, whole.length - 5));
        Files.write(folder.resolve("empty.baseline"), new byte[0]);
        zip("later.baseline", text.replaceFirst("\t1", "\t2"));
        zip("another-application.baseline", text.replaceFirst("shop", "warehouse"));
        for (int release = 1; release <= 12; release++) {
            zip(
                    release + ".baseline",
                    text.replaceFirst("shop\t0\t", "shop\t" + release + "\t" + release)
                            .replaceAll("\t20\\d\\d-", "\t" + (2000 + release) + "-"));
        }

        remember("new");

        App.run(release("new"), app -> {
            assertThat(app.view("releases", "releases[*].release"))
                    .containsExactly("new", "0", "12", "11", "10", "9", "8", "7", "6", "5");
            assertThat(app.view("releases", "problems[*].problem"))
                    .containsExactlyInAnyOrder("damaged", "damaged", "later version");
        });
        assertThat(baselines()).hasSize(14);
    }

    @Test
    void aBaselineOfTheFirstFormatOpens() throws IOException {
        zip("stored.baseline", """
                cputimed-baseline\t1
                shop\t0.9\thost 7\t2020-01-01T00:00:00Z\tJava 17\t2 cores\tauto=[] include=[] exclude=[] weave=[]\twaits=false\t2020-01-01T00:03:00Z\t2020-01-01T00:13:00Z\t600.0
                1\tnone\tnone\tcart\t1\t100\t10000\t10000\t10000000\t1.0E14\t1000000000\t50000000\t2.5E15\t5000000000\t50000000\t2.5E15\t5000000000\t0\t0\t0\t100\t10000\t10000\t2.5E13\t6.25E26\t2.5E15
                2\tnone\tnone\tfind\t1\t100\t10000\t10000\t40000000\t1.6E15\t4000000000\t40000000\t1.6E15\t4000000000\t40000000\t1.6E15\t4000000000\t0\t0\t0\t100\t10000\t10000\t1.6E13\t2.56E26\t1.6E15
                """);

        App.run(release("1.0"), app -> {
            serve(app, 100, 1, call("cart", 100, FIND, FIND));

            assertThat(of(app, "cart", "text"))
                    .isEqualTo("Since 1.0, cart calls find 2 times a run instead of 1, and takes 80% more CPU time.");
            assertThat(app.view("compare", "differences[*]"))
                    .anyMatch(each -> each.toString().startsWith("The JVM was Java 17, and is "));
        });
    }

    @Test
    void aReleaseIsNamedByWhateverTellsTwoBuildsApart() {
        Instant start = Instant.parse("2026-01-31T23:59:00Z");

        assertThat(List.of(
                        ReleaseName.of("1.4.0", "3f2a1bc", start, start),
                        ReleaseName.of("1.4.0", null, start, start),
                        ReleaseName.of("1.5-SNAPSHOT", null, start, start),
                        ReleaseName.of(null, null, null, start)))
                .containsExactly("1.4.0 (3f2a1bc)", "1.4.0", "1.5-SNAPSHOT (built " + start + ")", "started " + start);
    }

    private void zip(String name, String text) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            out.write(text.getBytes(StandardCharsets.UTF_8));
        }
    }
}
