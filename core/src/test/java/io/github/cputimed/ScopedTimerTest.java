package io.github.cputimed;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.ManualClocks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import org.junit.jupiter.api.Test;

class ScopedTimerTest {

    private static final Duration SECOND = Duration.ofSeconds(1);

    private final ManualClocks clocks = new ManualClocks();
    private final StringBuilder out = new StringBuilder();

    private ScopedTimer start(ScopedTimer.Builder builder) {
        return builder.start(CpuTimer.ofThread(clocks));
    }

    @Test
    void itReportsOnceWhenClosedWithItsLabelAsPlainText() {
        ScopedTimer timer =
                start(ScopedTimer.builder().label("100%w\nx").places(1).to(out));
        clocks.compute(SECOND);

        timer.close();
        timer.close();

        assertThat(out).hasToString("100%w x: 1.0s wall, 1.0s user + 0.0s system = 1.0s CPU (100.0%)\n");
        assertThat(timer.timer().isStopped()).isTrue();
    }

    @Test
    void itStaysSilentBelowItsMinimum() {
        try (ScopedTimer timer = start(ScopedTimer.builder().minimum(SECOND).to(out))) {
            clocks.compute(SECOND.minusNanos(1));
        }

        assertThat(out).isEmpty();
    }

    @Test
    void reportsFromALoopComeAtTheIntervalAndAreNotTimed() {
        List<String> lines = new ArrayList<>();
        try (ScopedTimer timer =
                start(ScopedTimer.builder().places(0).pattern("%w").to((text, times) -> {
                    lines.add(text);
                    clocks.compute(Duration.ofHours(1));
                }))) {
            for (int i = 0; i < 7; i++) {
                clocks.compute(SECOND);
                timer.reportEvery(Duration.ofSeconds(3));
            }
        }

        assertThat(lines).containsExactly("3", "6", "7");
    }

    @Test
    void closingNeverThrowsAndLoggersGetOneLine() {
        List<String> logged = new ArrayList<>();
        Logger logger = Logger.getLogger("io.github.cputimed");
        Handler handler = new StreamHandler() {
            @Override
            public synchronized void publish(LogRecord entry) {
                logged.add(entry.getMessage());
            }
        };
        logger.addHandler(handler);
        try {
            start(ScopedTimer.builder().to((text, times) -> {
                        throw new AssertionError("broken output");
                    }))
                    .close();
            start(ScopedTimer.builder()
                            .label("a")
                            .places(0)
                            .pattern("%ws\n")
                            .to(System.getLogger("io.github.cputimed")))
                    .close();
        } finally {
            logger.removeHandler(handler);
        }

        assertThat(logged).hasSize(2).endsWith("a: 0s").first().asString().contains("broken output");
    }
}
