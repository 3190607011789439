package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The database connections that are held, as far as their observations tell. */
public final class HeldConnections {
    private static final int MOST = 1_000;

    /** The calls' ages were read a little earlier. */
    private static final long SLACK = 500_000_000;

    private final Set<Held> held = ConcurrentHashMap.newKeySet();

    /** One connection, with the thread that took it. */
    public final class Held {
        private final WeakReference<Thread> thread = new WeakReference<>(Thread.currentThread());
        private final long since = System.nanoTime();
        private final @Nullable TimerId takenBy;

        private Held(@Nullable TimerId takenBy) {
            this.takenBy = takenBy;
        }

        public void giveBack() {
            held.remove(this);
        }
    }

    /** So many connections, the oldest of which was taken so long ago, for that route or job. */
    public record Holding(int count, long nanos, @Nullable TimerId takenBy) {
        public static final Holding NONE = new Holding(0, -1, null);

        Holding plus(Holding other) {
            return nanos < other.nanos ? other.plus(this) : new Holding(count + other.count, nanos, takenBy);
        }
    }

    /** For the thread that has just got one. */
    public Held taken(@Nullable TimerId by) {
        Held connection = new Held(by);
        if (held.size() < MOST) {
            held.add(connection);
        }
        return connection;
    }

    /**
     * What each thread holds for its open call, whose age is given. Under no thread is what was taken earlier, or outside any call.
     */
    Map<@Nullable Thread, Holding> byThread(Map<Thread, Long> ages) {
        Map<@Nullable Thread, Holding> holdings = new HashMap<>();
        for (Held connection : held) {
            Thread thread = connection.thread.get();
            long age = System.nanoTime() - connection.since;
            boolean isOfTheCall =
                    thread != null && ages.containsKey(thread) && age <= ages.getOrDefault(thread, 0L) + SLACK;
            holdings.merge(isOfTheCall ? thread : null, new Holding(1, age, connection.takenBy), Holding::plus);
        }
        return holdings;
    }
}
