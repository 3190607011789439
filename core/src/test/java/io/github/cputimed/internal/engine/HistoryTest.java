package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.internal.history.Folding;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class HistoryTest {
    private static final long SECOND = 1_000_000_000;

    private final Books books = new Books();
    private final History history = books.engine.history();

    @BeforeEach
    void keep() {
        books.engine.keepHistory();
    }

    private void everySecond(int seconds, long nanos) {
        for (int i = 0; i < seconds; i++) {
            books.call("a", nanos);
            books.idle(SECOND - nanos);
            history.advance();
        }
    }

    private Totals last(Duration last) {
        return history.read(last, kept -> books.series("a").totals(kept.period()));
    }

    @Test
    void aPeriodLeavesOutTheWarmUpAndTheWholeKeepsIt() {
        everySecond(60, 1_000);
        everySecond(1200, 100);

        for (int minutes : new int[] {1, 5, 15}) {
            Totals recent = last(Duration.ofMinutes(minutes));
            assertThat(recent.calls())
                    .isCloseTo(60L * minutes, withinPercentage(7))
                    .isEqualTo(history.read(Duration.ofMinutes(minutes), History.Kept::nanos) / SECOND);
            assertThat(recent.cpu().max()).isEqualTo(100);
        }
        assertThat(last(null).calls()).isEqualTo(1260);
        assertThat(last(null).cpu().max()).isEqualTo(1_000);
        assertThat(last(Duration.ofMinutes(16))).isNull();
    }

    @Test
    void aResetClearsIt() {
        everySecond(30, 100);
        books.engine.reset();
        everySecond(2, 100);

        assertThat(last(Duration.ofMinutes(1)).calls()).isEqualTo(2);
    }

    @Test
    void aSpanIsCoveredWholeHoweverLongAgoAndIsGoneInTheEnd() {
        everySecond(20, 100);
        Instant from = history.now().plusSeconds(1);
        everySecond(32, 1_000);
        Instant to = history.now();
        for (int later : new int[] {0, 10, 120, 600}) {
            everySecond(later, 100);
            History.Kept kept = history.read(from, to, history::freeze);

            assertThat(kept.from()).isBeforeOrEqualTo(from);
            assertThat(kept.to()).isAfterOrEqualTo(to);
            assertThat(books.series("a").totals(kept.period()).cpu().total())
                    .isEqualTo(32 * 900 + 100 * kept.nanos() / SECOND);
        }
        everySecond(400, 100);
        assertThat(history.<History.Kept>read(from, to, kept -> kept)).isNull();
    }

    @Test
    void withVeryManyBusyTalliesItFoldsTheCheapestAndKeepsTheTime() {
        List<Tally> many = Stream.generate(Tally::new).limit(10_000).toList();
        history.keep(many::forEach, Folding.SUMMED);
        for (int slice = 0; slice < 24; slice++) {
            for (int i = 0; i < many.size(); i++) {
                Usage self = new Usage();
                self.add(Quantity.CPU, i + 1);
                many.get(i).add(new Entry(self, self));
            }
            books.idle(5 * SECOND);
            history.advance();
        }

        History.Kept kept = history.read(Duration.ofSeconds(10), Duration.ofSeconds(50), history::freeze);
        List<Totals> each = many.stream()
                .map(tally -> {
                    Totals totals = new Totals();
                    kept.period().add(tally, totals);
                    return totals;
                })
                .toList();
        assertThat(List.of(kept.nanos(), kept.ago())).containsExactly(10 * SECOND, 50 * SECOND);
        assertThat(each.get(0).isPartial()).isTrue();
        assertThat(each.get(9_999).isPartial()).isFalse();
        assertThat(each.get(9_999).selfCpu()).isEqualTo(20_000);
        assertThat(each.stream()
                                .mapToLong(totals -> Math.max(0, totals.selfCpu()))
                                .sum()
                        + kept.period().folded().selfCpu())
                .isEqualTo(10_000L * 10_001);
    }
}
