package io.github.cputimed.internal.log;

/** Until when calls count as coming faster than a given rate, which they must have done for more than a burst. Threads race on it. */
final class Pace {
    private final long gap;
    private final long burst;
    private final long horizon;

    /** When the calls so far would be over, had they come at the given rate. A lost update only delays the answer. */
    private long overAt;

    /** After the last call they stay busy for at most the horizon. */
    Pace(int callsPerSecond, int callsInABurst, long horizonMillis) {
        horizon = horizonMillis * 1_000_000;
        gap = 1_000_000_000 / callsPerSecond;
        burst = gap * callsInABurst;
    }

    /** For how long after this time they are busy. It is not positive where they are quiet. */
    long busyFor(long time) {
        return ahead(time) - burst;
    }

    void count(long time) {
        long ahead = ahead(time);
        if (ahead < burst + horizon) {
            overAt = time + ahead + gap;
        }
    }

    /** The wall clock may start anywhere, so zero stands for no call yet. */
    private long ahead(long time) {
        return overAt == 0 ? 0 : Math.max(0, overAt - time);
    }
}
