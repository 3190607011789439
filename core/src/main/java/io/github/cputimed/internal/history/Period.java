package io.github.cputimed.internal.history;

import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;

/** The time that a view of the figures covers. */
public interface Period {
    /** Since the start, or the last reset. */
    Period ALL = new Period() {
        @Override
        public void add(Tally tally, Totals sum) {
            tally.addTo(sum);
        }

        @Override
        public boolean isAll() {
            return true;
        }
    };

    /** Adds what the tally has counted in this period. */
    void add(Tally tally, Totals sum);

    /** The self figures that the history had to take from their timers, whose own figures are then partial. */
    default Totals folded() {
        return new Totals();
    }

    /** Whether it runs from the start, or the last reset. */
    default boolean isAll() {
        return false;
    }
}
