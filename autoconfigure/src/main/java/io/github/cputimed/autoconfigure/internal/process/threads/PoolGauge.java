package io.github.cputimed.autoconfigure.internal.process.threads;

import org.jspecify.annotations.Nullable;

/** What a pool of database connections says of itself. */
public record PoolGauge(int inUse, int most) {

    /** A pool. */
    public interface Source {
        /** Null where it does not tell. */
        @Nullable
        PoolGauge gauge();
    }

    /** A connection may be on its way from one call to the next. */
    public boolean isFull() {
        return inUse >= most - most / 10;
    }
}
