package io.github.cputimed.testing;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** Work of a known size, measured without the library under test. */
public final class Burn {

    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    @SuppressWarnings("unused") // Written so that the work cannot be optimised away.
    private static volatile long sink;

    private Burn() {}

    /** Uses this much of the platform thread's CPU time, however busy the machine is. */
    public static void cpuMillis(long millis) {
        long end = THREADS.getCurrentThreadCpuTime() + millis * 1_000_000;
        while (THREADS.getCurrentThreadCpuTime() < end) {
            steps(20_000);
        }
    }

    /** A chain of dependent arithmetic that stays in user mode, a nanosecond or two a step. */
    public static void steps(long steps) {
        long x = 88172645463325252L;
        for (long i = 0; i < steps; i++) {
            x ^= x << 13;
            x ^= x >>> 7;
            x ^= x << 17;
        }
        sink = x;
    }

    public static void sleepMillis(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Heap in use after a full collection. */
    public static long liveHeapBytes() {
        System.gc();
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
