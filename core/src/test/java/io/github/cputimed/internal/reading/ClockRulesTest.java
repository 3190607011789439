package io.github.cputimed.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ClockRulesTest {
    @Test
    void aSkippedReadingIsExactIfTheThreadNeverWaitedAndOtherwiseGetsTheMiddle() {
        assertThat(SkippedReading.of(130, 100, 30))
                .extracting(SkippedReading::cpu, SkippedReading::quota)
                .containsExactly(100L, 0L);
        assertThat(SkippedReading.of(90, 100, 30))
                .extracting(SkippedReading::cpu, SkippedReading::quota)
                .containsExactly(75L, 3_000L);
    }

    @Test
    void aClockIsCoarseOnlyIfItHasBothStoodStillAndOutrunTheWallClock() {
        CoarseClock clock = new CoarseClock();

        assertThat(clock.showsItself(10_000_000, 1_000)).isFalse();
        assertThat(clock.showsItself(0, 1_000)).isFalse();
        assertThat(clock.showsItself(10_000_000, 1_000)).isTrue();
        assertThat(CoarseClock.shareOf(10_000_000, 300, 0, 100)).isEqualTo(7_500_000);
    }
}
