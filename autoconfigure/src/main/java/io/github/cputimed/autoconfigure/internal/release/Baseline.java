package io.github.cputimed.autoconfigure.internal.release;

import java.time.Instant;

/** What one process's routes and jobs have cost, over so many seconds between two times. */
record Baseline(Origin origin, Instant from, Instant to, double seconds, PathSums paths) {

    /** All but the paths, which take the memory. */
    Baseline head() {
        return new Baseline(origin, from, to, seconds, PathSums.NONE);
    }
}
