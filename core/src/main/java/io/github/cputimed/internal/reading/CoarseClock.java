package io.github.cputimed.internal.reading;

/**
 * The rules for a CPU clock that moves in ticks, and so cannot correct a guess. A step shorter than the window is taken at its wall
 * time, and a longer one gets its share of the ticks that fell since the last reading, which is right in the sum.
 */
final class CoarseClock {
    private boolean stoodStill;

    /** Only a clock that ticks both stands still between two readings and outruns the wall clock. */
    boolean showsItself(long moved, long wall) {
        stoodStill |= moved == 0 && wall > 0;
        return stoodStill && wall >= 0 && moved > wall + ClockWindow.NOISE;
    }

    /** The CPU time of a step, where the ticks fell in it or in so much time outside it. */
    static long shareOf(long ticks, long elapsed, long readCost, long outside) {
        return Math.max(0, Math.round(ticks * ((double) (elapsed - readCost) / Math.max(1, elapsed + outside))));
    }
}
