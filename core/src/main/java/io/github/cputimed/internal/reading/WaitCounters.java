package io.github.cputimed.internal.reading;

/** What the kernel and the JVM count of the calling thread's waiting. */
interface WaitCounters {
    long UNKNOWN = -1;

    /** Totals so far, with times in nanoseconds. The JVM's move in whole milliseconds. */
    record Reading(long runQueue, long switches, Count blocked, Count parked, Count collecting) {}

    record Count(long count, long nanos) {
        static final Count NONE = new Count(UNKNOWN, UNKNOWN);
    }

    Reading read();

    /** Only the time in the run queue. */
    default long runQueue() {
        return read().runQueue();
    }

    /** Only the collectors' pauses. It is the given count again if there has been none since. */
    default Count collecting(Count known) {
        return read().collecting();
    }

    /** Whether the collector holds up single threads that allocate, which no counter tells from I/O. */
    default boolean collectorStalls() {
        return false;
    }

    /** For any thread to ask. */
    default boolean isInNativeCode(Thread thread) {
        return false;
    }
}
