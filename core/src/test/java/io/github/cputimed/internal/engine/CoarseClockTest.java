package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoarseClockTest {
    private final ScriptedClocks clocks = new ScriptedClocks();

    private Books books(long tick, Duration window) {
        clocks.wallReadCost = 30;
        clocks.cpuReadCost = 940;
        clocks.tick = tick;
        return new Books(settings -> {
            settings.clocks = clocks;
            settings.window = window;
        });
    }

    @ParameterizedTest
    @CsvSource({"15625000,", "10000000,", "10000000, PT0S"})
    void sumsAreRightForShortLongAndWaitingCallsInOneMix(long tick, Duration window) {
        Books books = books(tick, window);
        Random random = new Random(1);
        int rounds = 100_000;
        for (int i = 0; i < rounds; i++) {
            for (int j = 0; j < 30; j++) {
                books.call("short", () -> clocks.compute(2_000));
            }
            books.call("long", () -> clocks.compute(300_000));
            clocks.compute(random.nextInt(100_000));
            books.call("waits", () -> {
                clocks.compute(200_000);
                clocks.wall += 1_000_000;
            });
        }

        assertThat(books.totals("short").cpu().mean()).isCloseTo(2_000, withinPercentage(10));
        assertThat(books.totals("long").cpu().mean()).isCloseTo(300_000, withinPercentage(5));
        assertThat(books.totals("waits").cpu().mean()).isCloseTo(200_000, withinPercentage(5));
    }

    @Test
    void itIsSaidOfACoarseClockAndOfNoOther() {
        assertThat(books(1, null).engine.calibration().notes()).isEmpty();
        assertThat(books(1_000, null).engine.calibration().notes()).isEmpty();
        assertThat(new Books().engine.calibration().notes()).isEmpty();

        Books coarse = books(15_625_000, null);

        assertThat(coarse.engine.calibration().notes())
                .singleElement()
                .asString()
                .contains("single call is coarse");
        assertThat(coarse.log).isEqualTo(coarse.engine.calibration().notes());
    }
}
