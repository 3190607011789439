package io.github.cputimed.internal.tracking;

import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link TimedThread}, which lasts as long as the thread does. The thread itself holds nothing, so a pool thread that
 * outlives the application keeps neither the engine nor its class loader alive.
 */
public final class TimedThreads {
    private static final int FEWEST_TO_PRUNE = 256;
    private static final int SLOTS = 512;

    private final TimedThread.Context context;
    private final Map<Thread, TimedThread> all = new ConcurrentHashMap<>();

    /** By the thread's id, which spares each hook the cache misses of a table. The first living thread to come keeps its slot. */
    private final @Nullable TimedThread[] byId = new TimedThread[SLOTS];

    private volatile int pruneAt = FEWEST_TO_PRUNE;

    TimedThreads(TimedThread.Context context) {
        this.context = context;
    }

    public TimedThread current() {
        TimedThread thread = existing();
        return thread != null ? thread : add();
    }

    @Nullable
    TimedThread existing() {
        Thread thread = Thread.currentThread();
        TimedThread known = byId[slotOf(thread)];
        return known != null && known.thread == thread ? known : all.get(thread);
    }

    /** That of this thread's log lines. Null where no slow call could need it. */
    @Nullable
    String traceId() {
        return context.traceIds().get();
    }

    /** For another thread to look at. */
    public Iterable<TimedThread> all() {
        return all.values();
    }

    /** Forgets the threads that have ended. */
    public void prune() {
        for (Iterator<Thread> each = all.keySet().iterator(); each.hasNext(); ) {
            Thread thread = each.next();
            if (!thread.isAlive()) {
                each.remove();
                freeIfEnded(slotOf(thread));
            }
        }
        pruneAt = Math.max(FEWEST_TO_PRUNE, 2 * all.size());
    }

    private TimedThread add() {
        if (all.size() >= pruneAt) {
            // So that no other thread prunes meanwhile.
            pruneAt *= 2;
            prune();
        }
        TimedThread made = new TimedThread(context);
        int slot = slotOf(made.thread);
        all.put(made.thread, made);
        freeIfEnded(slot);
        if (byId[slot] == null) {
            byId[slot] = made;
        }
        return made;
    }

    private void freeIfEnded(int slot) {
        TimedThread holder = byId[slot];
        if (holder != null && !holder.thread.isAlive()) {
            byId[slot] = null;
        }
    }

    private static int slotOf(Thread thread) {
        return (int) thread.getId() & (SLOTS - 1);
    }
}
