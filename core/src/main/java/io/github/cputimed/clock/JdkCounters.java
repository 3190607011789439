package io.github.cputimed.clock;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The JDK's management beans, with whatever this JVM lacks turned into {@link CpuClock#UNAVAILABLE}. */
final class JdkCounters {

    private static final @Nullable ThreadMXBean THREADS = find(() -> {
        ThreadMXBean bean = ManagementFactory.getThreadMXBean();
        return bean.isCurrentThreadCpuTimeSupported() ? bean : null;
    });

    private static final com.sun.management.@Nullable ThreadMXBean ALLOCATIONS = find(() -> {
        var bean = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        return bean.isThreadAllocatedMemorySupported() ? bean : null;
    });

    private JdkCounters() {}

    static long cpuNanos(Thread thread) {
        if (THREADS == null) {
            return CpuClock.UNAVAILABLE;
        }
        if (thread == Thread.currentThread()) {
            return THREADS.getCurrentThreadCpuTime();
        }
        return THREADS.isThreadCpuTimeSupported() ? THREADS.getThreadCpuTime(thread.getId()) : CpuClock.UNAVAILABLE;
    }

    static long userNanos() {
        return THREADS == null ? CpuClock.UNAVAILABLE : THREADS.getCurrentThreadUserTime();
    }

    static long allocatedBytes(Thread thread) {
        if (ALLOCATIONS == null) {
            return CpuClock.UNAVAILABLE;
        }
        return thread == Thread.currentThread()
                ? ALLOCATIONS.getCurrentThreadAllocatedBytes()
                : ALLOCATIONS.getThreadAllocatedBytes(thread.getId());
    }

    static long processCpuNanos() {
        Long nanos =
                find(() -> ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                        .getProcessCpuTime());
        return nanos == null ? CpuClock.UNAVAILABLE : nanos;
    }

    static String whyNoCpu() {
        return THREADS == null
                ? "This JVM cannot measure a thread's CPU time."
                : "Measurement of thread CPU time was switched off in the JVM (ThreadMXBean.setThreadCpuTimeEnabled).";
    }

    static String whyNoAllocation() {
        return ALLOCATIONS == null
                ? "This JVM cannot measure a thread's allocation."
                : "Measurement of thread allocation was switched off in the JVM"
                        + " (ThreadMXBean.setThreadAllocatedMemoryEnabled).";
    }

    /** A trimmed runtime may lack the management modules altogether. */
    private static <T> @Nullable T find(Supplier<@Nullable T> lookup) {
        try {
            return lookup.get();
        } catch (RuntimeException | LinkageError unsupported) {
            return null;
        }
    }
}
