package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.internal.reading.Usage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClockFaultsTest {

    private final ScriptedClocks clocks = new ScriptedClocks();
    private final Books books = new Books(settings -> settings.clocks = clocks);

    @Test
    void measurementSwitchedOffMidCallKeepsWallTimeAndSaysWhyOnce() {
        for (int i = 0; i < 3; i++) {
            books.call("a", () -> {
                clocks.compute(100);
                clocks.switchedOff = true;
            });
        }

        assertOnlyWallTime("a", 300);
        assertThat(books.series("a").timer().notes()).containsExactly("Switched off.");
        assertThat(books.log).singleElement().asString().contains("Switched off.");
    }

    @Test
    void measurementSwitchedOnMidCallServesOnlyTheNextCall() {
        clocks.switchedOff = true;
        books.call("a", () -> {
            clocks.switchedOff = false;
            clocks.compute(100);
        });

        assertOnlyWallTime("a", 100);
        assertNextCallIsExact();
    }

    @Test
    void aGapInACalleeLeavesOutTheCallersCpuToo() {
        books.call(
                "a",
                () -> books.call("b", () -> {
                    clocks.switchedOff = true;
                    books.call("c", () -> clocks.compute(5));
                    clocks.switchedOff = false;
                }));

        assertOnlyWallTime("a", 5);
    }

    @Test
    void aCpuClockThatThrowsLeavesWallTime() {
        books.call("a", () -> {
            clocks.compute(100);
            clocks.throwing = true;
        });
        clocks.throwing = false;

        assertOnlyWallTime("a", 100);
        assertNextCallIsExact();
    }

    @ParameterizedTest
    @ValueSource(longs = {-3_000_000_000L, 3_000_000_000L})
    void aCpuClockThatJumpsSpoilsOneCallOnly(long jump) {
        books.call("a", () -> {
            clocks.compute(100);
            clocks.cpu += jump;
        });

        assertOnlyWallTime("a", 100);
        assertNextCallIsExact();
    }

    @Test
    void aWallClockThatRunsBackwardsGivesNoFigure() {
        books.call("a", () -> clocks.wall -= 1_000_000);

        assertThat(books.totals("a").wall()).isNull();
        assertThat(books.log).singleElement().asString().contains("backwards");
        assertNextCallIsExact();
    }

    @Test
    void aCoarseCpuClockIsRightInAggregate() {
        long tick = 15_625_000;
        for (int i = 1; i <= 1000; i++) {
            books.call("a", () -> {
                long ticksBefore = clocks.wall / tick;
                clocks.wall += 1_000_000;
                clocks.cpu += (clocks.wall / tick - ticksBefore) * tick;
            });
        }

        assertThat(books.totals("a").cpu().total()).isEqualTo(1_000_000_000);
    }

    private void assertOnlyWallTime(String name, long wall) {
        assertThat(books.totals(name).wall().total()).isEqualTo(wall);
        assertThat(books.totals(name).cpu()).isNull();
        assertThat(books.totals(name).selfCpu()).isEqualTo(Usage.ABSENT);
    }

    private void assertNextCallIsExact() {
        books.call("next", () -> clocks.compute(7));
        assertThat(books.totals("next").cpu().total()).isEqualTo(7);
    }
}
