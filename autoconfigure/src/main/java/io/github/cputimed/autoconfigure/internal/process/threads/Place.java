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
        CARRIER,
        OUTGOING,
        OTHER;

        /** Whether a call waits there for other calls to let go of something. */
        public boolean isBehindOthers() {
            return this == CONNECTION || this == LOCK || this == POOL || this == CARRIER;
        }
    }

    /**
     * Whoever has a lock.
     *
     * @param chain the names of its open timers
     * @param tookItIn the frame that entered the monitor
     */
    public record Holder(
            String thread,
            List<String> chain,
            @Nullable StackTraceElement ownFrame,
            @Nullable StackTraceElement tookItIn) {}
}
