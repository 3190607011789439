package io.github.cputimed.autoconfigure.internal.release;

/** What a baseline has of each call path, in the order of its file. All but the first two take in the path's callees. */
public enum Figure {
    CALLS,
    SELF_CPU,
    CPU,
    WALL,
    ALLOCATION,

    /** The calls whose CPU time was measured. */
    CALLS_WITH_CPU
}
