package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import java.util.concurrent.atomic.LongAdder;

/** A lower bound of the CPU time that has gone on timing itself. It has the readings at their calibrated cost, the replays between
 * two readings, and our own threads. Nothing measures the proxies, the filters or the writing of the log. */
public final class OwnCpu {
    private final LongAdder nanos = new LongAdder();

    public long nanos() {
        return nanos.sum();
    }

    public void add(long more) {
        nanos.add(more);
    }

    /** For a thread that does nothing else. */
    public OfAThread ofThisThread() {
        return new OfAThread();
    }

    /** All of one thread's CPU time. */
    public final class OfAThread {
        private final CpuClock clock = Clocks.system().thread();
        private long reported;

        private OfAThread() {}

        /** Adds and returns what the thread has used since the last time. */
        public long report() {
            long more = Math.max(0, clock.cpuNanos() - reported);
            reported += more;
            add(more);
            return more;
        }
    }
}
