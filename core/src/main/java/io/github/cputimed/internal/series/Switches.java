package io.github.cputimed.internal.series;

/** What is known of all timers' switches together. Each call asks, and this spares it a look at its own timer. */
public final class Switches {
    volatile boolean areAllOn = true;
    volatile boolean isAnyOn = true;

    Switches() {}

    /** False only if no timer is on. */
    public boolean isAnyOn() {
        return isAnyOn;
    }
}
