package io.github.cputimed.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.CpuTimer;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.settings.LimitSettings;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.testing.Burn;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class SplitTest {

    @Test
    void shortComputingAndKernelBoundCallsInTurnsAreToldApart() throws IOException {
        Settings settings = new Settings(null, true, true, false, true, List.of(), null, null, LimitSettings.DEFAULT);
        TimingEngine engine = new TimingEngine(settings, Clocks.systemWithSplit(), SeriesSink.Source.NONE);
        Series computing = engine.timers().get(TimerId.ofSection("computing")).series(List.of());
        Series kernel = engine.timers().get(TimerId.ofSection("kernel")).series(List.of());
        ByteBuffer buffer = ByteBuffer.allocateDirect(64 * 1024);

        try (FileChannel random = FileChannel.open(Path.of("/dev/urandom"))) {
            CpuTimer spent = CpuTimer.ofThread(Clocks.system());
            while (!spent.hasReachedCpu(Duration.ofSeconds(3))) {
                engine.tracker().call(computing, TimedCode.RUN, () -> Burn.steps(100_000), null);
                engine.tracker().call(kernel, (ByteBuffer into) -> random.read(into), buffer.clear(), null);
            }
        }

        assertThat(userShare(computing)).isGreaterThanOrEqualTo(0.90);
        assertThat(userShare(kernel)).isLessThanOrEqualTo(0.15);
    }

    @Test
    void aShortIntervalHasNoSplitAndSaysWhy() {
        CpuTimer timer = CpuTimer.ofThread();
        Burn.cpuMillis(1);
        timer.stop();

        assertThat(timer.elapsed().user()).isEmpty();
        assertThat(timer.whyMissing().orElseThrow()).contains("ticks");
    }

    @Test
    void theClockReportShowsTheTicksAsCoarseAndTheCpuClockAsFine() {
        Map<String, ClockReport> reports = ClockReport.measure(Clocks.systemWithSplit()).stream()
                .collect(Collectors.toMap(ClockReport::clock, report -> report));

        assertThat(reports).containsOnlyKeys("wall", "thread CPU", "process CPU", "user/system");
        assertThat(reports.get("thread CPU").resolution().orElseThrow()).isLessThan(Duration.ofMillis(1));
        assertThat(reports.get("thread CPU").cost()).isPositive();
        assertThat(reports.get("user/system").resolution().orElseThrow()).isPositive();
        assertThat(reports.get("wall").longestInterval().toDays() / 365).isEqualTo(292);
    }

    private static double userShare(Series series) {
        UserSystemSplitter.Parts parts = series.split(Period.ALL, series.totals(Period.ALL));
        Summary cpu = series.totals(Period.ALL).cpu();
        double share = (double) parts.user() / cpu.total();
        System.out.printf(
                "%s: %.0f ns a call, user share %.3f%n", series.timer().id().name(), cpu.mean(), share);
        assertThat(parts.user() + parts.system()).isCloseTo(cpu.total(), withinPercentage(5));
        return share;
    }
}
