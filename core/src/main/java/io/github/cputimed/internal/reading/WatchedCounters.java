package io.github.cputimed.internal.reading;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * The counters of one thread that is watched for being in native code. Reading them is native code too, and one sighting
 * stands for all the time since the last look, so it would make many allocation stalls look like I/O.
 */
final class WatchedCounters implements WaitCounters {
    private final WaitCounters counters;
    private final AtomicInteger begun = new AtomicInteger();
    private volatile boolean isReading;

    WatchedCounters(WaitCounters counters) {
        this.counters = counters;
    }

    @Override
    public Reading read() {
        try {
            begin();
            return counters.read();
        } finally {
            isReading = false;
        }
    }

    @Override
    public long runQueue() {
        try {
            begin();
            return counters.runQueue();
        } finally {
            isReading = false;
        }
    }

    @Override
    public Count collecting(Count known) {
        return counters.collecting(known);
    }

    @Override
    public boolean collectorStalls() {
        return counters.collectorStalls();
    }

    /** False if a reading was under way at any time during the look. */
    @Override
    public boolean isInNativeCode(Thread thread) {
        int before = begun.get();
        return !isReading && counters.isInNativeCode(thread) && begun.get() == before;
    }

    private void begin() {
        isReading = true;
        begun.incrementAndGet();
    }
}
