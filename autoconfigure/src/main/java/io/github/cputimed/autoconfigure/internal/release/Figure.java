package io.github.cputimed.autoconfigure.internal.release;

/** What a baseline has of each call path. All but the first two take in the path's callees. */
public enum Figure {
    CALLS(0),
    SELF_CPU(1),
    CPU(2),
    WALL(3),
    ALLOCATION(4),

    /** The calls whose CPU time was measured. */
    CALLS_WITH_CPU(5),

    /** The square of each of those calls' CPU time. */
    SQUARED_CPU(6);

    /** Its place in the stored format. */
    final int column;

    Figure(int column) {
        this.column = column;
    }
}
