package io.github.cputimed.agent.internal;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One virtual thread's CPU time and allocation: the sum of what its carriers used while it was mounted. Only its current
 * carrier writes. Any thread may read, and tries again if the version was odd or changed meanwhile.
 */
final class Account {

    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final long UNAVAILABLE = -1;
    private static final long UNMOUNTED = 0;

    private final AtomicInteger version = new AtomicInteger();
    private volatile long carrierId = UNMOUNTED;

    // A total stays UNAVAILABLE once a stretch has gone unmeasured.
    private volatile long cpu;
    private volatile long bytes;
    private volatile long cpuAtMount;
    private volatile long bytesAtMount;

    void mount(Thread carrier) {
        version.incrementAndGet();
        try {
            cpuAtMount = cpuOf(carrier.getId());
            bytesAtMount = bytesOf(carrier.getId());
            carrierId = carrier.getId();
        } finally {
            version.incrementAndGet();
        }
    }

    void unmount() {
        version.incrementAndGet();
        try {
            bytes = currentBytes();
            cpu = currentCpu();
            carrierId = UNMOUNTED;
        } finally {
            version.incrementAndGet();
        }
    }

    long cpuNanos() {
        return consistent(true);
    }

    long allocatedBytes() {
        return consistent(false);
    }

    private long consistent(boolean ofCpu) {
        while (true) {
            int before = version.get();
            long value = ofCpu ? currentCpu() : currentBytes();
            if (before % 2 == 0 && version.get() == before) {
                return value;
            }
            Thread.onSpinWait();
        }
    }

    private long currentCpu() {
        long carrier = carrierId;
        return carrier == UNMOUNTED ? cpu : plus(cpu, cpuAtMount, cpuOf(carrier));
    }

    private long currentBytes() {
        long carrier = carrierId;
        return carrier == UNMOUNTED ? bytes : plus(bytes, bytesAtMount, bytesOf(carrier));
    }

    /** In a hook the carrier is the current thread, for which the JDK has a path that takes no handle on the thread list. */
    private static long cpuOf(long carrier) {
        return carrier == Thread.currentThread().getId()
                ? THREADS.getCurrentThreadCpuTime()
                : THREADS.getThreadCpuTime(carrier);
    }

    private static long bytesOf(long carrier) {
        return carrier == Thread.currentThread().getId()
                ? THREADS.getCurrentThreadAllocatedBytes()
                : THREADS.getThreadAllocatedBytes(carrier);
    }

    private static long plus(long total, long from, long to) {
        return total < 0 || from < 0 || to < 0 ? UNAVAILABLE : total + to - from;
    }
}
