package io.github.cputimed.clock;

/** Where timers get the time. Implement it to replace the clocks; in Spring, declare it as a bean. */
public interface Clocks {

    /** The JVM's own clocks. They load no native code, and give no split of CPU time into user and system time. */
    static Clocks system() {
        return SystemClocks.PLAIN;
    }

    /**
     * The JVM's clocks with the user/system split. On Linux the first use loads JNA, if it is on the class path;
     * without it the split is true only over long intervals.
     */
    static Clocks systemWithSplit() {
        return SystemClocks.WITH_SPLIT;
    }

    /** Nanoseconds since an arbitrary origin that all threads share. */
    long wallNanos();

    /** The calling thread's clock. It keeps measuring that thread, whichever thread reads it. */
    CpuClock thread();

    /** The clock of all the process's threads together. */
    default CpuClock process() {
        return () -> CpuClock.UNAVAILABLE;
    }
}
