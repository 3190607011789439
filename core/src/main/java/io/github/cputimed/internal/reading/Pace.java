package io.github.cputimed.internal.reading;

/** Whether calls come faster than a given rate, and have for more than a burst. A lost update only delays the answer. */
final class Pace {
    /** A busy call that is counted stands for so many. */
    static final int AT_ONCE = 128;

    private final long gap;
    private final long burst;
    private final long most;

    /** When the calls so far would be over, had they come at the given rate. */
    private volatile long overAt;

    Pace(int callsPerSecond, int callsInABurst) {
        gap = 1_000_000_000 / callsPerSecond;
        burst = gap * callsInABurst;
        // Only a sample of busy calls is counted, and the chance gaps in that must not pass for quiet.
        most = burst + 4 * AT_ONCE * gap;
    }

    boolean isBusy(long now) {
        return ahead(now) > burst;
    }

    void count(int calls, long now) {
        overAt = now + Math.min(most, ahead(now) + calls * gap);
    }

    /** The wall clock may start anywhere, so a time too far ahead is one that was never set. */
    private long ahead(long now) {
        long ahead = overAt - now;
        return ahead < 0 || ahead > 2 * most ? 0 : ahead;
    }
}
