package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.jayway.jsonpath.JsonPath;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.distribution.CountAtBucket;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class MetersTest {

    @Test
    void seriesExistAtZeroFromStartUpEachWithADescription() {
        App.run(App.with(Worker.class), app -> {
            Collection<Meter> meters = app.registry().getMeters().stream()
                    .filter(meter -> "outer".equals(meter.getId().getTag("name")))
                    .toList();

            assertThat(meters)
                    .extracting(meter -> meter.getId().getName())
                    .containsExactlyInAnyOrder(
                            "cputimed.wall", "cputimed.cpu", "cputimed.cpu.self", "cputimed.allocated");
            assertThat(meters).allSatisfy(meter -> {
                assertThat(meter.getId().getDescription()).isNotBlank();
                assertThat(meter.measure()).allMatch(measurement -> measurement.getValue() == 0);
            });
        });
    }

    @Test
    void allocationThatIsNotMeasuredHasNoMeterAndNoField() {
        App.run(App.with(Worker.class).withPropertyValues("cputimed.measure.allocation=false"), app -> {
            app.bean(Worker.class).outer(() -> App.CLOCKS.allocate(100));

            assertThat(app.registry().find("cputimed.allocated").meters()).isEmpty();
            assertThat(app.report("timers[*].allocation")).isEmpty();
        });
    }

    @Test
    void histogramsRunFromTenMicrosecondsToTenSecondsOnEverySeries() {
        App.run(App.with(Worker.class).withPropertyValues("cputimed.histogram=true"), app -> {
            Failures.raise(app, new IOException());

            for (String meter : List.of("cputimed.wall", "cputimed.cpu")) {
                assertThat(app.meters(meter, "call").timers())
                        .hasSize(2)
                        .allSatisfy(timer -> assertThat(timer.takeSnapshot().histogramCounts())
                                .extracting(CountAtBucket::bucket)
                                .hasSize(19)
                                .startsWith(1e4)
                                .endsWith(1e10));
            }
        });
    }

    @Test
    void exceptionsPastTheLimitFoldIntoOtherWithOneWarning(CapturedOutput output) {
        App.run(App.with(Worker.class).withPropertyValues("cputimed.limits.exceptions=1"), app -> {
            Stream.of(new IOException(), new Error(), new Exception(), new IOException())
                    .forEach(failure -> Failures.raise(app, failure));

            assertThat(app.calls("call", "exception", "IOException")).isEqualTo(2);
            assertThat(app.calls("call", "exception", "other")).isEqualTo(2);
            assertThat(app.registry()
                            .get("cputimed.limit.folded")
                            .tag("limit", "exceptions")
                            .functionCounter()
                            .count())
                    .isEqualTo(2);
            assertThat(output.getAll()).containsOnlyOnce("cputimed.limits.exceptions");
        });
    }

    @Test
    void timersPastTheLimitFoldIntoOtherWithOneWarning(CapturedOutput output) {
        App.run(App.with(Worker.class).withPropertyValues("cputimed.limits.timers=1"), app -> {
            Worker worker = app.bean(Worker.class);
            worker.call(() -> {
                worker.outer(() -> worker.inner(() -> {}));
                return worker.stage(() -> CompletableFuture.completedFuture(1));
            });

            assertThat(app.names()).hasSize(2).contains("other");
            assertThat(app.calls("other")).isEqualTo(3);
            assertThat(app.names().stream().mapToLong(app::calls).sum()).isEqualTo(4);
            assertThat(output.getAll()).containsOnlyOnce("cputimed.limits.timers");
        });
    }

    static class WarmsUp {
        WarmsUp(Worker worker) {
            for (int i = 0; i < 30_000; i++) {
                int millis = i % 3;
                worker.outer(() -> App.compute(millis));
            }
        }
    }

    @Test
    void callsMadeDuringStartUpReachTheMeters() {
        App.run(App.with(Worker.class, WarmsUp.class), app -> {
            assertThat(app.calls("outer")).isEqualTo(30_000);
            assertThat(app.cpuMillis("outer")).isEqualTo(30_000);
            assertThat(app.selfMillis("outer")).isEqualTo(30_000);
        });
    }

    @Test
    void theEndpointListsTimersBySelfCpuWithTheirStatistics() {
        App.run(App.with(Worker.class), app -> {
            Worker worker = app.bean(Worker.class);
            for (int millis : new int[] {10, 30}) {
                worker.outer(() -> {
                    App.compute(1);
                    worker.inner(() -> {
                        App.compute(millis);
                        App.idle(3L * millis);
                        App.CLOCKS.allocate(64);
                    });
                });
            }

            assertThat(app.report("timers[*].name")).startsWith("inner", "outer");
            assertThat(app.report("timers[:1].cpu['total', 'mean', 'min', 'max']"))
                    .containsExactly(Map.of("total", 0.04, "mean", 0.02, "min", 0.01, "max", 0.03));
            assertThat((Double) app.report("timers[:1].wall.stddev").get(0))
                    .isCloseTo(0.04 * Math.sqrt(2), within(1e-9));
            assertThat(app.report("timers[:1].cpuShare")).containsExactly(0.25);
            assertThat(app.report("timers[:1].allocation.totalBytes")).containsExactly(128L);
            assertThat(app.report("timers[?(@.name == 'call')].wall")).isEmpty();
            assertThat(JsonPath.<List<?>>read(app.get("", "name", "outer").getBody(), "timers"))
                    .hasSize(1);
            assertThat(app.get("", "name", "unknown").getStatus()).isEqualTo(404);
        });
    }
}
