package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.writer.OpenSection;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AccountingTest {

    private final Books books = new Books();

    @Test
    void aCallHasWallTimeCpuTimeAndAllocation() {
        books.call("a", () -> {
            books.compute(30);
            books.idle(70);
            books.clocks.allocate(512);
        });

        Totals a = books.totals("a");
        assertThat(a.wall().total()).isEqualTo(100);
        assertThat(a.cpu().total()).isEqualTo(30);
        assertThat(a.cpuShare()).isEqualTo(0.3);
        assertThat(a.total(Quantity.ALLOCATION)).isEqualTo(512);
    }

    @Test
    void selfCpuLeavesOutNestedCallsAndTotalsIncludeThem() {
        books.call("a", () -> {
            books.compute(1);
            books.call("b", () -> {
                books.compute(10);
                books.clocks.allocate(8);
                books.call("c", 100);
            });
            books.compute(2);
        });

        assertThat(books.tree()).containsExactly("a 1 3 113", "a/b 1 10 110", "a/b/c 1 100 100");
        assertThat(books.totals("a").cpu().total()).isEqualTo(113);
        assertThat(books.totals("a").total(Quantity.ALLOCATION)).isEqualTo(8);
    }

    @Test
    void workBetweenCallsBelongsToNone() {
        books.call("a", 5);
        books.compute(1000);
        books.call("a", 5);

        assertThat(books.totals("a").cpu().total()).isEqualTo(10);
    }

    @Test
    void recursionFoldsIntoTheOutermostCall() {
        books.call("a", () -> {
            books.compute(1);
            books.call("a", 2);
        });

        assertThat(books.tree()).containsExactly("a 1 3 3");
    }

    @Test
    void recursionThroughAnotherTimerKeepsEachOnesSelfTime() {
        books.call(
                "a",
                () -> books.call("b", () -> {
                    books.compute(10);
                    books.call("a", 1);
                }));

        assertThat(books.totals("a").calls()).isEqualTo(1);
        assertThat(books.totals("a").cpu().total()).isEqualTo(11);
        assertThat(books.totals("a").selfCpu()).isEqualTo(1);
        assertThat(books.totals("b").selfCpu()).isEqualTo(10);
    }

    @Test
    void statisticsDescribeTheCalls() {
        LongStream.of(2, 4, 4, 4, 5, 5, 7, 9).forEach(nanos -> books.call("a", nanos));

        Summary cpu = books.totals("a").cpu();
        assertThat(List.of(cpu.count(), cpu.total(), cpu.min(), cpu.max())).containsExactly(8L, 40L, 2L, 9L);
        assertThat(cpu.deviation()).isCloseTo(Math.sqrt(32.0 / 7), within(1e-9));
    }

    @Test
    void aTimerWithoutCallsHasNoFigures() {
        Totals idle = books.totals("idle");

        assertThat(idle.wall()).isNull();
        assertThat(idle.cpu()).isNull();
        assertThat(idle.selfCpu()).isEqualTo(Usage.ABSENT);
    }

    @Test
    void aFrameWhoseEndWasMissedDoesNotSwallowTheNextCall() {
        OpenSection lost = books.engine.tracker().openSection(books.series("a"), () -> false);
        lost.left = true;
        books.compute(1000);

        books.call("a", 7);

        assertThat(books.totals("a").calls()).isEqualTo(1);
        assertThat(books.totals("a").cpu().total()).isEqualTo(7);
    }

    @Test
    void callsPastTheTimerLimitAreAllCountedEvenWhenNested() {
        Books limited = new Books(settings -> settings.maxTimers = 1);

        limited.call("a", () -> limited.call("b", () -> limited.call("c", 5)));

        assertThat(limited.engine.timers().all())
                .extracting(each -> each.timer().id().name())
                .containsOnly("a", "other");
        assertThat(limited.totals("b").calls()).isEqualTo(2);
        assertThat(limited.totals("b").selfCpu()).isEqualTo(5);
        assertThat(limited.log).singleElement().asString().contains("cputimed.limits.timers");
    }

    @Test
    void callsBelowTheTreesDepthFoldIntoOneNode() {
        Books limited = new Books(settings -> settings.maxTreeDepth = 1);

        limited.call(
                "a",
                () -> limited.call("b", () -> {
                    limited.compute(1);
                    limited.call("c", 10);
                }));

        assertThat(limited.tree()).containsExactly("a 1 0 11", "a/other 2 11 11");
        assertThat(limited.engine.tree(Period.ALL).get(0).children().get(0).totalWall())
                .isEqualTo(11);
        assertThat(limited.totals("c").cpu().total()).isEqualTo(10);
    }

    @Test
    void callsPastTheTreesNodeLimitFoldBesideTheirSiblings() {
        Books limited = new Books(settings -> settings.maxTreeNodes = 2);

        limited.call("a", () -> List.of("b", "c", "d").forEach(name -> limited.call(name, 10)));

        assertThat(limited.tree()).containsExactly("a 1 0 30", "a/other 2 20 20", "a/b 1 10 10");
    }

    @Test
    void aSinkThatCallsTimedCodeDoesNotDisturbTheCallBeingRecorded() {
        AtomicReference<Books> self = new AtomicReference<>();
        self.set(new Books(settings ->
                settings.sinks = (id, tags) -> (entry, exception) -> self.get().call("sink", 1)));

        self.get().call("a", () -> self.get().call("b", 10));

        assertThat(self.get().tree()).containsExactly("a 1 0 10", "a/b 1 10 10");
    }
}
