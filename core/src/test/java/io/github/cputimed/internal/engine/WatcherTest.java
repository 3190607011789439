package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class WatcherTest {
    private static final long SECOND = 1_000_000_000;

    private final AtomicLong inTheSink = new AtomicLong();
    private final AtomicLong longest = new AtomicLong(-1);
    private final Books books = new Books(setup -> setup.sinks = (id, tags) -> new SeriesSink() {
        @Override
        public void record(Entry entry, String exception) {
            inTheSink.addAndGet(entry.self.get(Quantity.CPU));
        }

        @Override
        public void openFor(long nanos) {
            longest.set(nanos);
        }
    });

    private void watchTwice() {
        Threads.onAnother(() -> {
            books.engine.watcher().watch();
            books.engine.watcher().watch();
        });
    }

    @Test
    void anOpenCallIsBilledButNotCountedAndItsTotalIsExactAcrossAReset() {
        books.call("outer", () -> {
            books.compute(SECOND);
            books.call("inner", () -> {
                books.compute(3 * SECOND);
                watchTwice();
                assertThat(books.totals("inner").selfCpu()).isCloseTo(3 * SECOND, withinPercentage(1));
                assertThat(books.totals("outer").selfCpu()).isCloseTo(SECOND, withinPercentage(1));
                assertThat(books.totals("inner").calls()).isZero();
                assertThat(longest.get()).isGreaterThanOrEqualTo(3 * SECOND);
                books.engine.reset();
                books.compute(2 * SECOND);
            });
        });
        watchTwice();

        assertThat(inTheSink).hasValue(6 * SECOND);
        assertThat(books.totals("inner").total(Quantity.CPU)).isEqualTo(5 * SECOND);
        assertThat(books.totals("inner").selfCpu()).isCloseTo(2 * SECOND, withinPercentage(1));
        assertThat(longest).hasValue(0);
    }

    @Test
    void racingTheEndsOfCallsLosesNothingAndCountsNothingTwice() {
        AtomicBoolean done = new AtomicBoolean();
        AtomicLong seenBilled = new AtomicLong();
        long[] calls = new long[1];
        Threads.inParallel(2, index -> {
            while (index == 1 && !done.get()) {
                books.engine.watcher().watch();
            }
            Random random = new Random(21);
            for (long end = System.nanoTime() + 30 * SECOND;
                    index == 0 && seenBilled.get() < 2_000 && System.nanoTime() < end;
                    calls[0]++) {
                books.call("outer", () -> {
                    books.compute(SECOND);
                    books.call("inner", () -> {
                        long before = inTheSink.get();
                        books.compute(SECOND);
                        Burn.steps(random.nextInt(50_000));
                        seenBilled.addAndGet(inTheSink.get() > before ? 1 : 0);
                    });
                });
            }
            done.set(true);
        });

        assertThat(seenBilled.get()).isPositive();
        assertThat(books.totals("inner").calls()).isEqualTo(calls[0]);
        assertThat(books.totals("inner").selfCpu()).isEqualTo(calls[0] * SECOND);
        assertThat(inTheSink).hasValue(2 * calls[0] * SECOND);
    }
}
