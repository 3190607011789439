package io.github.cputimed.internal.history;

import java.time.Instant;

/** Gives each wall time one instant for good, so that an address means the same slices tomorrow. */
final class WallCalendar {
    private static final long JUMP_MILLIS = 1_000;

    private final long origin;
    private final long startedAtNanos = System.nanoTime();
    private final long startedAt = System.currentTimeMillis();
    private long jumped;

    WallCalendar(long now) {
        origin = now;
    }

    /** In whole milliseconds. */
    Instant instantOf(long wallNanos) {
        // The system's clock has been set, or the machine has slept.
        long drift = System.currentTimeMillis() - startedAt - (System.nanoTime() - startedAtNanos) / 1_000_000;
        jumped = Math.abs(drift - jumped) > JUMP_MILLIS ? drift : jumped;
        return Instant.ofEpochMilli(startedAt + jumped + Math.floorDiv(wallNanos - origin, 1_000_000));
    }
}
