package io.github.cputimed.internal.tracking;

import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link TimedThread}, which lasts as long as the thread does. A thread holds it weakly, and only through the JDK's
 * own classes. So a pool thread that outlives the application keeps neither the engine nor its class loader alive.
 */
public final class TimedThreads {
    private static final int FEWEST_TO_PRUNE = 256;

    private final TimedThread.Context context;
    private final Set<TimedThread> all = ConcurrentHashMap.newKeySet();
    private volatile int pruneAt = FEWEST_TO_PRUNE;

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable WeakReference<TimedThread>> own = new ThreadLocal<>();

    TimedThreads(TimedThread.Context context) {
        this.context = context;
    }

    public TimedThread current() {
        TimedThread thread = existing();
        if (thread == null) {
            if (all.size() >= pruneAt) {
                // So that no other thread prunes meanwhile.
                pruneAt *= 2;
                prune();
            }
            thread = new TimedThread(context);
            all.add(thread);
            own.set(new WeakReference<>(thread));
        }
        return thread;
    }

    @Nullable
    TimedThread existing() {
        WeakReference<TimedThread> reference = own.get();
        return reference == null ? null : reference.get();
    }

    /** That of this thread's log lines. Null where no slow call could need it. */
    @Nullable
    String traceId() {
        return context.traceIds().get();
    }

    /** For another thread to look at. */
    public Iterable<TimedThread> all() {
        return all;
    }

    /** Forgets the threads that have ended. */
    public void prune() {
        for (Iterator<TimedThread> each = all.iterator(); each.hasNext(); ) {
            if (!each.next().thread.isAlive()) {
                each.remove();
            }
        }
        pruneAt = Math.max(FEWEST_TO_PRUNE, 2 * all.size());
    }
}
