package io.github.cputimed.internal.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class ThreadWaitsTest {
    private static final long MILLISECOND = 1_000_000;

    private long parks;
    private long parked;
    private long switches;
    private int readings;
    private final Usage total = new Usage();
    private final ThreadWaits waits = new ThreadWaits(new Counters(), false);

    private class Counters implements WaitCounters {
        @Override
        public Reading read() {
            readings++;
            return new Reading(0, switches, new Count(0, 0), new Count(parks, parked / MILLISECOND * MILLISECOND));
        }

        @Override
        public Count collecting(Count known) {
            return known;
        }

        @Override
        public boolean isInNativeCode(Thread thread) {
            return true;
        }
    }

    private void park(long nanos) {
        parks++;
        switches++;
        parked += nanos;
    }

    @Test
    void waitsShorterThanTheJvmsMillisecondAreRightInTheSum() {
        waits.prepare(true);
        for (int i = 0; i < 1000; i++) {
            park(100_000);
            waits.explain(400_000, total);
        }

        assertThat(total.get(Quantity.WAIT_PARKED)).isCloseTo(100 * MILLISECOND, withinPercentage(2));
        assertThat(total.get(Quantity.WAIT_IO)).isCloseTo(300 * MILLISECOND, withinPercentage(2));
    }

    @Test
    void callsThatNeverWaitSeldomReadAndTheIdleTimeBeforeThemIsNotBlamedOnOneThatDoes() {
        waits.prepare(true);
        for (int i = 0; i < 110; i++) {
            park(MILLISECOND);
            waits.passOver(MILLISECOND);
            waits.prepare(false);
        }
        assertThat(readings).isEqualTo(6);

        switches++;
        waits.explain(200 * MILLISECOND, total);

        assertThat(total.get(Quantity.WAIT_PARKED)).isZero();
        assertThat(total.get(Quantity.WAIT_IO)).isEqualTo(190 * MILLISECOND);
    }

    @Test
    void aThreadSeenReadingOurCountersIsNotSeenDoingIo() {
        class Stalling extends Counters {
            final ThreadWaits watched = new ThreadWaits(this, false);

            @Override
            public Reading read() {
                watched.look(Thread.currentThread(), 100, 0);
                return super.read();
            }

            @Override
            public boolean collectorStalls() {
                return true;
            }
        }
        ThreadWaits watched = new Stalling().watched;
        Usage seen = new Usage();

        watched.prepare(true);
        watched.look(Thread.currentThread(), 7, 0);
        watched.explain(ThreadWaits.NOTICEABLE, seen);

        assertThat(seen.get(Quantity.SEEN_IN_NATIVE)).isEqualTo(7);
    }
}
