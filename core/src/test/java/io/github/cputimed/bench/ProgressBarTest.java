package io.github.cputimed.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.bench.ProgressBar.Style;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Threads;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProgressBarTest {

    private final ManualClocks clocks = new ManualClocks();
    private final StringBuilder out = new StringBuilder();

    @Test
    void aLogGetsALineForEachTenthWithRateTimeLeftAndCpuShare() {
        try (ProgressBar bar = ProgressBar.start("job", 100, out, Style.LOG, clocks)) {
            for (int i = 0; i < 100; i++) {
                clocks.compute(Duration.ofMillis(125));
                clocks.idle(Duration.ofMillis(375));
                bar.advance();
            }
        }

        assertThat(out.toString().lines())
                .hasSize(11)
                .startsWith(
                        "job [....................] 0% 0/100",
                        "job [##..................] 10% 10/100, 2/s, 00:00:45.00 left, CPU 25%")
                .endsWith("job [####################] 100% 100/100, 2/s, took 00:00:50.00, CPU 25%");
    }

    @Test
    void aTerminalGetsOneLineRedrawnAtABoundedRateAndUnfinishedWorkStaysUnfinished() {
        try (ProgressBar bar = ProgressBar.start("job", 1000, out, Style.TERMINAL, clocks)) {
            for (int i = 0; i < 999; i++) {
                clocks.idle(Duration.ofMillis(1));
                bar.advance();
            }
        }

        assertThat(out.chars().filter(c -> c == '\r')).hasSize(11);
        assertThat(out).containsOnlyOnce("\n").contains("99% 999/1000").doesNotContain("100%");
    }

    @Test
    void manyThreadsLoseNoCount() {
        try (ProgressBar bar = ProgressBar.start("job", 400_000, out, Style.LOG)) {
            Threads.inParallel(4, thread -> IntStream.range(0, 100_000).forEach(i -> bar.advance()));

            assertThat(bar.count()).isEqualTo(400_000);
        }
        assertThat(out).containsOnlyOnce("100% 400000/400000");
    }

    @Test
    void anEmptyJobIsComplete() {
        ProgressBar.start("job", 0, out, Style.LOG, clocks).close();

        assertThat(out).hasToString("job [####################] 100% 0/0\n");
    }
}
