package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowedClockTest {

    private final ScriptedClocks clocks = new ScriptedClocks();

    private Books books(Duration window) {
        clocks.wallReadCost = 30;
        clocks.cpuReadCost = 940;
        Books books = new Books(settings -> {
            settings.clocks = clocks;
            settings.window = window;
        });
        clocks.cpuReads = 0;
        return books;
    }

    @ParameterizedTest
    @ValueSource(longs = {1_000, 10_000, 100_000})
    void theCostOfReadingIsNotChargedToTheCall(long nanos) {
        Books books = books(null);

        for (int i = 0; i < 1000; i++) {
            books.call("a", () -> clocks.compute(nanos));
        }

        assertThat(books.totals("a").cpu().mean()).isCloseTo((double) nanos, withinPercentage(1));
    }

    @Test
    void aTightLoopReadsTheRealClockAboutOnceAWindow() {
        Books books = books(null);

        for (int i = 0; i < 1000; i++) {
            books.call("a", () -> clocks.compute(100));
        }

        assertThat(books.engine.calibration().windowNanos()).isBetween(15_000L, 16_000L);
        assertThat(clocks.cpuReads).isBetween(9, 12);
    }

    @Test
    void windowZeroAlwaysReads() {
        Books books = books(Duration.ZERO);

        books.call("a", () -> clocks.wall += 2_000);

        assertThat(clocks.cpuReads).isEqualTo(2);
        assertThat(books.totals("a").cpu().total()).isLessThan(50);
    }

    @Test
    void aWaitLongerThanTheWindowIsNotCpu() {
        Books books = books(null);

        books.call("a", () -> {
            clocks.compute(5_000);
            clocks.wall += 50_000;
        });

        assertThat(books.totals("a").cpu().total()).isCloseTo(5_000, within(50L));
    }

    @Test
    void aWaitInsideTheWindowDoesNotRobTheNextCall() {
        Books books = books(null);

        books.call("waits", () -> clocks.wall += 10_000);
        clocks.wall += 100_000;
        books.call("computes", () -> clocks.compute(5_000));

        assertThat(books.totals("computes").cpu().total()).isCloseTo(5_000, within(50L));
    }

    @Test
    void aParentOfManyTinyCallsKeepsItsOwnSelfTime() {
        Books books = books(null);

        books.call("parent", () -> {
            for (int i = 0; i < 5000; i++) {
                clocks.compute(200);
                books.call("child", () -> clocks.compute(100));
            }
        });

        assertThat(books.totals("parent").selfCpu()).isCloseTo(1_000_000, withinPercentage(1));
        assertThat(books.totals("child").selfCpu()).isCloseTo(500_000, withinPercentage(1));
    }

    @Test
    void aColdReadingAtTheStartGivesNoMoreCpuThanWallTime() {
        Books books = books(null);
        clocks.wall += 1_000_000;
        clocks.wallReadCost = 60_000;
        books.call("cold", () -> {
            clocks.wallReadCost = 30;
            clocks.compute(236_000);
        });

        Totals cold = books.totals("cold");
        assertThat(cold.cpu().total()).isBetween(235_000L, cold.wall().total());
    }

    /** Calls come 30 µs apart, and the thread is parked for the given part of that. */
    private void alone(Books books, String name, long parked, Runnable body) {
        clocks.compute(30_000 - parked);
        clocks.wall += parked;
        books.call(name, body);
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 25_000})
    void shortCallsThatComeAloneSeldomReadAndKeepTheirCpuTime(long parked) {
        Books books = books(null);
        for (int i = 0; i < 100_000; i++) {
            alone(books, "a", parked, () -> clocks.compute(2_000));
        }

        assertThat(clocks.cpuReads).isLessThan(7_000);
        assertThat(books.totals("a").cpu().count()).isEqualTo(100_000);
        assertThat(books.totals("a").cpu().mean()).isCloseTo(2_000, withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200, 10_000})
    void aCalleeThatNowAndThenComputesAndWaitsIsRightWithinOnePercent(int every) {
        Books books = books(null);
        Random random = new Random(1);
        long truth = 0;
        for (int i = 1; i <= 200_000; i++) {
            boolean isLong = i % every == 0;
            truth += isLong ? 100_000 : 2_000;
            alone(
                    books,
                    "caller",
                    random.nextInt(30_000),
                    () -> books.call("callee", () -> {
                        clocks.compute(isLong ? 100_000 : 2_000);
                        clocks.wall += isLong ? 500_000 : 0;
                    }));
        }

        assertThat(books.totals("callee").cpu().total()).isCloseTo(truth, withinPercentage(1));
        assertThat(books.totals("callee").cpu().max()).isLessThanOrEqualTo(100_000 + 500_000);
    }

    @Test
    void windowZeroSkipsNoReadingEither() {
        Books books = books(Duration.ZERO);
        for (int i = 0; i < 10_000; i++) {
            alone(books, "a", 0, () -> clocks.compute(2_000));
        }

        assertThat(clocks.cpuReads).isEqualTo(20_000);
    }
}
