package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.profile.Section;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SectionTest {

    @Test
    void sectionsNestWithMethodsAndShareTheirMetersAndEndpoint() {
        App.run(App.with(Worker.class), app -> {
            app.bean(Worker.class).outer(() -> {
                try (Section section = app.bean(Profiler.class).section("parse")) {
                    App.compute(3);
                    app.bean(Worker.class).inner(() -> App.compute(10));
                }
            });

            assertThat(app.calls("parse", "class", "none", "method", "none")).isEqualTo(1);
            assertThat(app.cpuMillis("parse")).isEqualTo(13);
            assertThat(app.selfMillis("parse")).isEqualTo(3);
            assertThat(app.selfMillis("outer")).isZero();
            assertThat(app.report("timers[*].name")).startsWith("inner", "parse");
        });
    }

    @Test
    void aSectionLeftOpenEndsWithTheMethodAroundIt() {
        App.run(App.with(Worker.class), app -> {
            for (int i = 0; i < 2; i++) {
                app.bean(Worker.class).outer(() -> {
                    app.bean(Profiler.class).section("open");
                    App.compute(3);
                });
                App.compute(100);
            }

            assertThat(app.calls("open")).isEqualTo(2);
            assertThat(app.cpuMillis("open")).isEqualTo(6);
        });
    }

    @Test
    void sectionsShareTheLimitOnTimers() {
        App.run(App.with().withPropertyValues("cputimed.limits.timers=2"), app -> {
            Stream.of("a", "b", "c", "d")
                    .forEach(name -> app.bean(Profiler.class).run(name, () -> {}));

            assertThat(app.names()).containsOnly("a", "b", "other");
            assertThat(app.calls("other")).isEqualTo(2);
        });
    }

    @Test
    void withTimingDisabledTheProfilerStillRunsTheCode() {
        App.run(App.with().withPropertyValues("cputimed.enabled=false"), app -> {
            assertThat(app.bean(Profiler.class).get("a", () -> 42)).isEqualTo(42);
            assertThat(app.names()).isEmpty();
        });
    }

    @Test
    void theSplitIsPublishedOnlyWhenAskedFor() {
        App.run(
                App.with(Worker.class),
                app -> assertThat(app.registry().find("cputimed.cpu.user").meters())
                        .isEmpty());
        App.run(App.with(Worker.class).withPropertyValues("cputimed.measure.user-system=true"), app -> {
            app.bean(Worker.class).outer(() -> {
                App.compute(30);
                App.CLOCKS.computeInKernel(Duration.ofMillis(10));
            });

            assertThat(app.count("cputimed.cpu.user", "outer")).isCloseTo(0.03, within(1e-9));
            assertThat(app.count("cputimed.cpu.system", "outer")).isCloseTo(0.01, within(1e-9));
            assertThat(app.report("timers[*].cpu.system")).containsExactly(0.01);
        });
    }

    @Test
    void theEndpointReportsOnTheClocks() {
        App.run(App.onRealClocks(), app -> {
            assertThat(app.report("clock.report[*].clock")).contains("wall", "thread CPU");
            assertThat(app.report("clock.report[?(@.cost > 0 && @.resolution > 0 && @.longestInterval > 1)].clock"))
                    .contains("wall", "thread CPU");
        });
    }
}
