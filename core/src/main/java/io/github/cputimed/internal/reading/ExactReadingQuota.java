package io.github.cputimed.internal.reading;

/**
 * The CPU time that a timer must have measured in full before its calls may skip the reading at their start again. Threads
 * race on it, and a lost update only moves that moment a little.
 */
public final class ExactReadingQuota {
    /** What a timer owes at first, and after a wait whose reason is wanted. */
    static final long OF_A_WAIT = 5_000_000;

    /**
     * Each call repays this much beyond its CPU time, which allows it 20 ns of doubt. That is less than its figure is off by
     * anyway, and without it a tiny method that once lost the processor would read for ever.
     */
    private static final long PER_CALL = 4_000;

    private static final long MOST = 200_000_000;

    private volatile long nanos = OF_A_WAIT;

    public boolean isDue() {
        return nanos > 0;
    }

    public void add(long more) {
        long owed = nanos;
        nanos = Math.min(MOST, owed + more);
    }

    public void repay(long cpu) {
        long owed = nanos;
        if (owed > 0 && cpu >= 0) {
            nanos = Math.max(0, owed - cpu - PER_CALL);
        }
    }
}
