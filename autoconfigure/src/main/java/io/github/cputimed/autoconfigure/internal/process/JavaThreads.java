package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.timers.TimerId;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/** The platform threads that the JDK knows. A carrier's CPU time holds that of its virtual threads. */
public final class JavaThreads {

    private static final Set<String> OF_THE_JVM = Set.of(
            "Reference Handler",
            "Finalizer",
            "Signal Dispatcher",
            "Notification Thread",
            "Common-Cleaner",
            "Attach Listener",
            "DestroyJavaVM");

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final PoolNames names = new PoolNames();
    private Map<Long, Long> seen = Map.of();

    JavaThreads() {}

    /** Listing them stops none. */
    public static List<Thread> all() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] found = new Thread[2 * root.activeCount() + 16];
        return List.of(Arrays.copyOf(found, root.enumerate(found)));
    }

    /** Reports what each has used since the last time. */
    void read(ObjLongConsumer<String> used) {
        if (!threads.isThreadCpuTimeSupported()) {
            return;
        }
        Map<Long, Long> now = new HashMap<>();
        for (long id : threads.getAllThreadIds()) {
            Long before = seen.get(id);
            long cpu = threads.getThreadCpuTime(id);
            ThreadInfo info = cpu > (before == null ? 0 : before) ? threads.getThreadInfo(id) : null;
            // It takes over the main thread, with all the time that that has used.
            if (info != null && (before != null || !info.getThreadName().equals("DestroyJavaVM"))) {
                used.accept(poolOf(info.getThreadName()), cpu - (before == null ? 0 : before));
            }
            now.put(id, Math.max(cpu, before == null ? 0 : before));
        }
        seen = now;
    }

    long started() {
        return threads.getTotalStartedThreadCount();
    }

    String poolOf(String thread) {
        String pool = names.of(thread);
        return OF_THE_JVM.contains(thread) ? JvmThreads.JVM : pool.isBlank() ? TimerId.OTHER : pool;
    }
}
