package io.github.cputimed.internal.reading;

/** What the kernel and the JVM count of the calling thread's waiting. */
public interface WaitCounters {
    long UNKNOWN = -1;

    /** Totals so far, with times in nanoseconds. The JVM's move in whole milliseconds. */
    record Reading(long runQueue, long switches, Count blocked, Count parked) {}

    record Count(long count, long nanos) {
        static final Count NONE = new Count(UNKNOWN, UNKNOWN);
    }

    Reading read();

    /** The collectors' pauses, which cost little to read. It is the given count again if there has been none since. */
    Count collecting(Count known);

    /** For any thread to ask. */
    boolean isInNativeCode(Thread thread);

    default boolean knowsTheRunQueue() {
        return true;
    }

    /** Whether the collector holds up single threads that allocate, which no counter tells from I/O. */
    default boolean collectorStalls() {
        return false;
    }

    /** Restores what counting has changed in the JVM. */
    default void close() {}
}
