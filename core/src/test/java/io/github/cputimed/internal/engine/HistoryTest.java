package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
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
        history.keep(books.engine::forEachTally);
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
    void withVeryManyBusyTalliesItKeepsLessAndRefusesTheRest() {
        List<Tally> many = Stream.generate(Tally::new).limit(30_000).toList();
        history.keep(many::forEach);
        Entry entry = new Entry(new Usage(), new Usage());
        for (int i = 0; i < 20; i++) {
            many.forEach(tally -> tally.add(entry));
            books.idle(60 * SECOND);
            history.advance();
        }

        assertThat(last(Duration.ofMinutes(15))).isNull();
        assertThat(last(Duration.ofMinutes(5))).isNotNull();
    }
}
