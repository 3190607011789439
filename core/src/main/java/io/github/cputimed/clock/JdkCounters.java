package io.github.cputimed.clock;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's management beans, with whatever this JVM lacks turned into {@link CpuClock#UNAVAILABLE}. A trimmed runtime
 * may lack their modules altogether, hence the linkage errors.
 */
final class JdkCounters {

    private static final @Nullable ThreadMXBean THREADS = threads();
    private static final com.sun.management.@Nullable ThreadMXBean ALLOCATIONS = allocations();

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
        try {
            return ((com.sun.management.OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
                    .getProcessCpuTime();
        } catch (RuntimeException | LinkageError unsupported) {
            // This is dearer and coarser, but needs no module.
            return ProcessHandle.current()
                    .info()
                    .totalCpuDuration()
                    .map(Duration::toNanos)
                    .orElse(CpuClock.UNAVAILABLE);
        }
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

    private static @Nullable ThreadMXBean threads() {
        try {
            ThreadMXBean bean = ManagementFactory.getThreadMXBean();
            return bean.isCurrentThreadCpuTimeSupported() ? bean : null;
        } catch (RuntimeException | LinkageError unsupported) {
            return null;
        }
    }

    private static com.sun.management.@Nullable ThreadMXBean allocations() {
        try {
            var bean = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
            return bean.isThreadAllocatedMemorySupported() ? bean : null;
        } catch (RuntimeException | LinkageError unsupported) {
            return null;
        }
    }
}
