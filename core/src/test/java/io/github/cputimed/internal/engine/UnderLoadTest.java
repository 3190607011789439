package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** On the real clocks, with the real background thread. */
class UnderLoadTest {

    private final LongAdder inTheSink = new LongAdder();
    private final TimingEngine engine = new TimingEngine(
            Settings.DEFAULT, Clocks.system(), (id, tags) -> (entry, exception) -> inTheSink.add(entry.isCall ? 1 : 0));

    @AfterEach
    void stop() {
        engine.closeQueue();
        assertThat(engine.warnings().faults()).isEmpty();
    }

    private Series auto(String name) {
        Series series = engine.timers().get(new TimerId("Shop", name, name)).series(List.of());
        series.timer().wanted(false);
        return series;
    }

    private void call(Series series, Runnable body) {
        engine.tracker().call(series, TimedCode.RUN, body, null);
    }

    @Test
    void aRequestOfAMillionCallsIsCountedExactlyInBoundedMemory() {
        Series item = auto("item");
        Series part = auto("part");
        long before = Burn.liveHeapBytes();

        call(auto("request"), () -> {
            IntStream.range(0, 500_000).forEach(i -> call(item, () -> call(part, () -> {})));
            assertThat(Burn.liveHeapBytes() - before).isLessThan(2_000_000);
        });

        assertThat(inTheSink.sum()).isEqualTo(1_000_001);
        assertThat(part.totals(Period.ALL).sampled(Quantity.CPU)).isBetween(1L, 100_000L);
    }

    @Test
    void aReaderSeesEveryCallThatHasEndedWhile200ThreadsRunAtFullSpeed() {
        Series outer = auto("outer");
        Series inner = auto("inner");
        LongAdder ended = new LongAdder();

        Threads.inParallel(200, thread -> {
            for (int i = 1; i <= 2_000; i++) {
                call(outer, () -> call(inner, () -> {}));
                ended.add(2);
                if (thread < 4 && i % 1_000 == 0) {
                    long known = ended.sum();
                    engine.flush();
                    assertThat(inTheSink.sum()).isGreaterThanOrEqualTo(known);
                }
            }
        });
        engine.flush();

        assertThat(inTheSink.sum()).isEqualTo(800_000);
        assertThat(outer.totals(Period.ALL).sampled()).isBetween(1L, 200_000L);
    }

    @Test
    void fromAShutdownUnderLoadOnNoCallWaitsToBeRecorded() {
        Series tiny = auto("tiny");
        LongAdder ended = new LongAdder();

        Threads.inParallel(4, thread -> {
            for (int i = 0; i < 100_000; i++) {
                call(tiny, () -> {});
                ended.increment();
                if (thread == 0 && i == 50_000) {
                    engine.closeQueue();
                }
                if (thread == 0 && i >= 50_000) {
                    long known = ended.sum();
                    assertThat(inTheSink.sum()).isGreaterThanOrEqualTo(known);
                }
            }
        });

        assertThat(inTheSink.sum()).isEqualTo(400_000);
    }
}
