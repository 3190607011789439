package io.github.cputimed.internal.stack;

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

    synchronized boolean isOpen() {
        return !closed;
    }

    /** Returns all that was recorded. */
    synchronized long close() {
        closed = true;
        return nanos;
    }
}
