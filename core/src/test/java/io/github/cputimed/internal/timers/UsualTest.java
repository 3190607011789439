package io.github.cputimed.internal.timers;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class UsualTest {
    private static final long MILLI = 1_000_000;

    private final Usual usual = new Usual();
    private long now;

    private void calls(int count, long millis, boolean inTrouble) {
        for (int i = 0; i < count; i++) {
            now += (millis + 100) * MILLI;
            usual.add(now, millis * MILLI, millis * MILLI, false, inTrouble);
        }
    }

    @Test
    void neitherRunawaysNorAQueueThatGrowsSlowlyBecomeUsual() {
        calls(20, 30, false);

        calls(6, 10_000, false);
        IntStream.range(1, 50).forEach(step -> calls(1, 60L * step, false));
        calls(500, 200, true);

        assertThat(usual.times().wall() / MILLI).isBetween(30L, 50L);
        assertThat(usual.times().limit(3) / MILLI).isLessThan(1_000);
    }

    @Test
    void aRouteWhoseFirstCallsWereInTroubleHasNothingUsual() {
        calls(4, 10_000, true);

        assertThat(usual.times()).isEqualTo(Usual.Times.NONE);
    }

    @Test
    void aChangeThatLastsForAnHourIsUsualButRareRunawaysNeverAre() {
        calls(1, 30, false);
        IntStream.range(0, 100).forEach(round -> {
            calls(1_000, 30, false);
            calls(1, 20_000, true);
        });
        assertThat(usual.times().wall() / MILLI).isBetween(29L, 30L);

        calls(400, 20_000, true);

        assertThat(usual.times().wall() / MILLI).isBetween(19_999L, 20_000L);
    }
}
