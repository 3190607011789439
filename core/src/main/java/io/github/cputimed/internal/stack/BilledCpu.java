package io.github.cputimed.internal.stack;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The self CPU time that the watcher has recorded for a frame while it was open. The frame's thread takes it off what it records
 * itself. The lock decides which of the two has a given part, so none is lost or counted twice.
 */
final class BilledCpu {
    private long nanos;
    private boolean closed;

    /** Returns what of the frame's self CPU time so far is not recorded yet, and is now the caller's to record. */
    synchronized long raiseTo(long selfCpu) {
        long more = closed ? 0 : Math.max(0, selfCpu - nanos);
        nanos += more;
        return more;
    }

    /** Null once the frame has ended. Until the supplier returns it cannot end, so its call is not reused. */
    synchronized <T> @Nullable T whileOpen(Supplier<@Nullable T> ofItsCall) {
        return closed ? null : ofItsCall.get();
    }

    /** Returns all that was recorded. */
    synchronized long close() {
        closed = true;
        return nanos;
    }
}
