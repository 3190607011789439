package io.github.cputimed.bench;

import java.time.Duration;

/** A delay far more precise than a sleep, at the price of a busy processor. */
public final class BusyWait {

    private BusyWait() {}

    /**
     * Spins until this much wall time has passed. It overshoots by about one reading of the clock, unless the thread
     * loses its processor. An interrupt does not end it.
     */
    public static void delay(Duration time) {
        long start = System.nanoTime();
        if (time.isNegative()) {
            throw new IllegalArgumentException("The delay must not be negative, as " + time + " is");
        }
        long nanos = time.toNanos();
        while (System.nanoTime() - start < nanos) {
            Thread.onSpinWait();
        }
    }
}
