package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.autoconfigure.internal.process.JavaThreads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.VirtualThreadTaskExecutor;

/** The platform threads that carry virtual ones. */
final class Carriers {
    private static final long TOO_LONG = 1_000_000_000;

    /** When a virtual thread was started that has not run yet. */
    private volatile @Nullable Long probedAt;

    /** Whether a virtual thread that does nothing has waited a second for its turn. Only for a JVM that has virtual threads. */
    synchronized boolean areAllTaken() {
        Long since = probedAt;
        if (since == null) {
            probedAt = System.nanoTime();
            new VirtualThreadTaskExecutor("cputimed-probe-").execute(() -> probedAt = null);
        }
        return since != null && System.nanoTime() - since > TOO_LONG;
    }

    /** The CPU time of each, by its name. */
    static Map<String, Long> cpu() {
        ThreadMXBean clocks = ManagementFactory.getThreadMXBean();
        Map<String, Long> cpu = new HashMap<>();
        for (Thread thread : JavaThreads.all()) {
            if (isOne(thread) && clocks.isThreadCpuTimeSupported()) {
                cpu.put(thread.getName(), clocks.getThreadCpuTime(thread.getId()));
            }
        }
        return cpu;
    }

    static boolean isOne(Thread thread) {
        return thread.getClass().getName().endsWith("CarrierThread");
    }
}
