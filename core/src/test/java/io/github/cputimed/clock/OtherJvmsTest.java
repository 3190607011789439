package io.github.cputimed.clock;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimer;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.settings.LimitSettings;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Tools;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** What the clocks do on another JDK, without JNA, and without the management modules. */
@EnabledOnOs(OS.LINUX)
class OtherJvmsTest {

    @Test
    @OnlyInMatrix
    void theSplitIsTrueOnTheNewerJdk() {
        ForkedTests.run(Tools.newerJava(), List.of(), SplitTest.class);
    }

    static class Timers {
        public static void main(String[] args) {
            for (int millis : new int[] {100, 600}) {
                CpuTimer thread = CpuTimer.ofThread();
                CpuTimer process = CpuTimer.ofProcess();
                Burn.cpuMillis(millis);
                System.out.println(millis + ": " + thread.whyMissing().orElse("split"));
                System.out.println(
                        "process " + millis + ": " + process.whyMissing().orElse("split"));
            }
            Settings settings =
                    new Settings(null, true, true, false, true, List.of(), null, null, LimitSettings.DEFAULT);
            System.out.println("calls: "
                    + String.join(
                            " ",
                            new TimingEngine(settings, Clocks.systemWithSplit(), SeriesSink.Source.NONE)
                                    .calibration()
                                    .notes()));
        }
    }

    @Test
    void withoutJnaOnlyLongIntervalsHaveASplit() {
        String withoutJna = Child.classPathWithout("^jna");

        assertThat(Child.run(List.of(Tools.java(), "-cp", withoutJna, Timers.class.getName())))
                .containsPattern("(?m)^100: .*net.java.dev.jna:jna")
                .containsPattern("(?m)^600: split")
                .contains("process 600: split")
                .containsPattern("calls: .*net.java.dev.jna:jna");
    }

    static class Sections {
        public static void main(String[] args) {
            Profiler.builder()
                    .printAtExit()
                    .build()
                    .run("sum", () -> System.out.println(IntStream.range(0, 10).sum()));
        }
    }

    @Test
    void nothingNativeIsLoadedUnlessTheSplitIsAskedFor() {
        assertThat(Child.runMain(Tools.java(), List.of("-verbose:class"), Sections.class))
                .contains("WindowedClock")
                .doesNotContain("com.sun.jna");
    }

    @Test
    void aJvmWithoutCpuClocksStillGivesWallTimeAtExit() {
        assertThat(Child.runMain(Tools.java(), List.of("--limit-modules", "java.base"), Sections.class))
                .contains("This JVM cannot measure a thread's CPU time")
                .containsPattern("(?m)^sum +1 +[\\d.]+ .?s .* n/a +n/a +n/a$");
    }
}
