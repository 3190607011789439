package io.github.cputimed.autoconfigure.internal.process.threads;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a call is. Calls with equal places are there together.
 *
 * @param name the lock or other object that they wait on, or else their innermost timer
 * @param holder the thread that holds the lock
 */
public record Place(Kind kind, String name, Place.@Nullable Holder holder) {
    public enum Kind {
        COMPUTING,
        CONNECTION,
        LOCK,
        POOL,
        OUTGOING,
        OTHER
    }

    /** The chain has the names of its open timers. */
    public record Holder(
            String thread, List<String> chain, @Nullable StackTraceElement ownFrame) {}
}
