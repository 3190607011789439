package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.timers.TimerId;
import java.lang.management.ManagementFactory;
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
    private Map<Long, Seen> seen = Map.of();

    /** Finding a name's pool is dear, and few threads change their names. */
    private record Seen(long cpu, String name, String pool) {}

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
        Map<Long, Seen> now = new HashMap<>();
        for (Thread thread : all()) {
            Seen before = seen.get(thread.getId());
            long cpu = threads.getThreadCpuTime(thread.getId());
            Seen after = before;
            if (cpu > (before == null ? 0 : before.cpu)) {
                String name = thread.getName();
                after = new Seen(cpu, name, before != null && before.name.equals(name) ? before.pool : poolOf(name));
                // It takes over the main thread, with all the time that that has used.
                if (before != null || !name.equals("DestroyJavaVM")) {
                    used.accept(after.pool, cpu - (before == null ? 0 : before.cpu));
                }
            }
            if (after != null) {
                now.put(thread.getId(), after);
            }
        }
        seen = now;
    }

    String poolOf(String thread) {
        String pool = names.of(thread);
        return OF_THE_JVM.contains(thread) ? JvmThreads.JVM : pool.isBlank() ? TimerId.OTHER : pool;
    }
}
