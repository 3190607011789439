package io.github.cputimed.internal.reading;

/** How closely a call is measured. Its count, wall time and allocation are exact at every level. */
public enum Detail {
    /** Its CPU time and its reasons for waiting are estimated from the calls that were read in full. */
    LIGHT,

    /** The CPU clock is read at its two ends, so its total is exact. Its self figures are estimated. */
    ENDS,

    /** The CPU clock is read around each of its steps, and the wait counters after each that lost time. */
    FULL
}
