package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.profile.Profiler;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.MDC;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ViewsTest {

    private static void checkout(App app) {
        Worker worker = app.bean(Worker.class);
        worker.outer(() -> {
            App.compute(1);
            App.idle(100);
            for (int i = 0; i < 2; i++) {
                worker.inner(() -> {
                    App.compute(10);
                    App.CLOCKS.allocate(50);
                });
            }
        });
    }

    @Test
    void theTreeComesAsJsonFoldedStacksTextAndCsv() {
        App.run(App.with(Worker.class), app -> {
            checkout(app);

            assertThat(app.view("tree", "roots[*].cpu")).containsExactly(Map.of("total", 0.021, "self", 0.001));
            assertThat(app.view("tree", "roots[*].wall")).containsExactly(Map.of("total", 0.121, "self", 0.101));
            assertThat(app.view("tree", "roots[*].allocation"))
                    .containsExactly(Map.of("totalBytes", 100L, "selfBytes", 0L));
            assertThat(app.view("tree", "roots[*].children[*].calls")).containsExactly(2L);
            assertThat(app.text("folded", null)).isEqualTo("outer 1000000\nouter;inner 20000000\n");
            assertThat(app.text("folded", "wall")).isEqualTo("outer 101000000\nouter;inner 20000000\n");
            assertThat(app.text("folded", "allocation")).isEqualTo("outer;inner 100\n");
            assertThat(app.text("text", null)).containsPattern("\nouter +1 +121 ms.*\n  inner +2 +20 ms");
            assertThat(app.text("csv", null))
                    .endsWith(
                            "\"outer;inner\",\"inner\",\"com.acme.Worker\",\"inner\",2,0.020000000,0.020000000,0.020000000,0.020000000,100,100,0,,,,,,,\r\n");
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =1+1      | "'=1+1"
            @SUM(A1)  | "'@SUM(A1)"
            -2        | "'-2"
            007       | "'007"
            true      | "'true"
            SEP2      | "'SEP2"
            a;=1+1    | "a;'=1+1"
            say "a,b" | "say ""a,b""\"
            Market.v2 | "Market.v2"
            größe     | "größe"
            """)
    void namesStayTextInASpreadsheet(String name, String cell) {
        App.run(App.with(), app -> {
            app.bean(Profiler.class).run(name, () -> {});

            assertThat(app.text("csv", null)).contains("," + cell + ",\"none\"");
        });
    }

    @Test
    void aNameCannotForgeAFrameOrALine() {
        App.run(App.with(), app -> {
            app.bean(Profiler.class).run("a;b\nc 99", () -> App.compute(1));

            assertThat(app.text("folded", null)).isEqualTo("a:b c 99 1000000\n");
        });
    }

    @Test
    void aSlowCallIsLoggedAndKeptWithItsChildrenAndTraceId(CapturedOutput output) {
        App.run(
                App.with(Worker.class)
                        .withPropertyValues("cputimed.slow.wall=100ms", "cputimed.measure.user-system=true"),
                app -> {
                    app.bean(Worker.class).outer(() -> app.bean(Profiler.class).run("earlier", () -> {}));
                    try (MDC.MDCCloseable trace = MDC.putCloseable("traceId", "4bf92f")) {
                        checkout(app);
                    }

                    assertThat(output.getAll())
                            .contains(
                                    "Slow call outer: 0.121000s wall, 0.021000s user + 0.000000s system = 0.021000s CPU (17.4%) trace 4bf92f");
                    assertThat(app.view("slow", "calls[*].traceId")).containsExactly("4bf92f");
                    assertThat(app.view("slow", "calls[*].children[*]"))
                            .containsExactly(Map.of("name", "inner", "calls", 2L, "wall", 0.02, "cpu", 0.02));
                });
    }

    @Test
    void slowCallsAreBoundedInTheLogAndInMemory(CapturedOutput output) {
        App.run(
                App.with(Worker.class).withPropertyValues("cputimed.slow.cpu=5ms", "cputimed.limits.slow-calls=2"),
                app -> {
                    Worker worker = app.bean(Worker.class);
                    IntStream.rangeClosed(1, 30).forEach(millis -> worker.outer(() -> App.compute(millis)));

                    assertThat(app.view("slow", "calls[*].cpu")).containsExactly(0.03, 0.029);
                    assertThat(output.getAll().lines().filter(line -> line.contains("Slow call")))
                            .hasSize(10);
                    App.idle(60_000);
                    worker.outer(() -> App.compute(6));
                    assertThat(output.getAll()).contains("(15 more were not logged)");
                });
    }

    @Test
    void aSummaryIsLoggedAtShutdownOnlyIfAskedFor(CapturedOutput output) {
        App.run(App.with(Worker.class), ViewsTest::checkout);
        assertThat(output.getAll()).doesNotContain("Timed calls");

        App.run(App.with(Worker.class).withPropertyValues("cputimed.summary-at-shutdown=true"), ViewsTest::checkout);
        assertThat(output.getAll()).containsPattern("Timed calls:\n.*\nouter +1 +121 ms");
    }

    @Test
    void timersSwitchOffAndOnAndAResetLeavesTheMetersAlone() {
        App.run(App.with(Worker.class), app -> {
            app.endpoint().setEnabled("inner", false);
            checkout(app);
            assertThat(app.calls("inner")).isZero();
            assertThat(app.selfMillis("outer")).isEqualTo(21);

            app.endpoint().setEnabled(null, false);
            checkout(app);
            app.endpoint().setEnabled(null, true);
            app.endpoint().reset(null);
            assertThat(app.view("tree", "roots[*]")).isEmpty();
            checkout(app);

            assertThat(app.calls("outer")).isEqualTo(2);
            assertThat(app.selfMillis("outer")).isEqualTo(22);
            assertThat(app.report("timers[?(@.name == 'outer')].calls")).containsExactly(1L);
            assertThat(app.calls("inner")).isEqualTo(2);
        });
    }
}
