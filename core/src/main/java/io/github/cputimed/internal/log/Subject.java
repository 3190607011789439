package io.github.cputimed.internal.log;

/**
 * What calls are made to, as far as the writer must know it: how closely they are to be read. The replay keeps that up to date.
 * Threads race on it, and a lost update only reads a call more or less.
 */
public class Subject {
    /** The CPU time that must be measured in full at first, and after a wait whose reason is wanted. */
    public static final long DEBT_OF_A_WAIT = 5_000_000;

    /**
     * Each call repays this much beyond its CPU time, which allows it 20 ns of doubt. That is less than its figure is off by
     * anyway, and without it a tiny method that once lost the processor would read for ever.
     */
    private static final long REPAID_BY_A_CALL = 4_000;

    private static final long MOST_DEBT = 200_000_000;

    final Pace pace = new Pace(8, 200, 60_000);
    /** Zero until it is first busy. The wall clock may start anywhere. */
    long busyUntil;

    /** How many of its next calls are to be read in full although it is busy. */
    int wanted;

    private long debt = DEBT_OF_A_WAIT;

    /** Whether only {@code cputimed.auto} times it, so that a sample of its calls may do. */
    public boolean maySample() {
        return true;
    }

    /** Whether a call right inside another to the same subject is part of that one. */
    public boolean foldsRecursion() {
        return true;
    }

    /** Whether a call outside the sample may go without readings. */
    public final boolean isBusy(long now) {
        return busyUntil != 0 && busyUntil - now > 0 && wanted <= 0;
    }

    /** Whether its calls may not skip the reading at their start, as it must make up for earlier doubt. */
    public final boolean isInDebt() {
        return debt > 0;
    }

    public final void owe(long cpu) {
        debt = Math.min(MOST_DEBT, debt + cpu);
    }

    public final void repay(long cpu) {
        if (debt > 0 && cpu >= 0) {
            debt = Math.max(0, debt - cpu - REPAID_BY_A_CALL);
        }
    }
}
