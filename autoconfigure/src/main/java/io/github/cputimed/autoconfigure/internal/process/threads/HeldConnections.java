package io.github.cputimed.autoconfigure.internal.process.threads;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The database connections that are held, as far as their observations tell. */
public final class HeldConnections {
    private static final int MOST = 1_000;

    private final Set<Held> held = ConcurrentHashMap.newKeySet();

    /** One connection, with the thread that took it. */
    public final class Held {
        private final WeakReference<Thread> thread = new WeakReference<>(Thread.currentThread());
        private final long since = System.nanoTime();

        public void giveBack() {
            held.remove(this);
        }
    }

    /** So many connections of one thread, the oldest for so long. */
    record Holding(int count, long nanos) {
        static final Holding NONE = new Holding(0, -1);
    }

    /** For the thread that has just got one. */
    public Held taken() {
        Held connection = new Held();
        if (held.size() < MOST) {
            held.add(connection);
        }
        return connection;
    }

    Map<Thread, Holding> byThread() {
        Map<Thread, Holding> holdings = new HashMap<>();
        held.removeIf(connection -> connection.thread.refersTo(null));
        held.forEach(connection -> Stream.ofNullable(connection.thread.get())
                .forEach(thread -> holdings.merge(
                        thread,
                        new Holding(1, System.nanoTime() - connection.since),
                        (one, other) -> new Holding(one.count + other.count, Math.max(one.nanos, other.nanos)))));
        return holdings;
    }
}
