package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The database connections that are held, each with the thread that took it. It has room for about a thousand. */
public final class HeldConnections {
    private static final int SLOTS = 1_024;
    private static final int ATTEMPTS = 32;

    /** The calls' ages were read a little earlier. */
    private static final long SLACK = 500_000_000;

    private final AtomicReferenceArray<@Nullable Held> held = new AtomicReferenceArray<>(SLOTS);

    private final Set<PoolGauge.Source> pools =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private volatile @Nullable Long refusedAt;

    /** One connection. Its holder writes the fields, and a reader may see them a little late. */
    public final class Held {
        private final Thread thread = Thread.currentThread();
        private final long since = System.nanoTime();
        private final @Nullable TimerId takenBy;
        private final PoolGauge.Source pool;
        private @Nullable BooleanSupplier isClosed;
        private int slot = -1;
        private long changedAt = since;
        private long inUse;
        private boolean isInUse;

        private Held(@Nullable TimerId takenBy, PoolGauge.Source pool, BooleanSupplier isClosed) {
            this.pool = pool;
            this.takenBy = takenBy;
            this.isClosed = isClosed;
        }

        /** Says that a statement, a commit or a rollback begins or ends on it. */
        public void setInUse(boolean begins) {
            long now = System.nanoTime();
            inUse += isInUse ? now - changedAt : 0;
            changedAt = now;
            isInUse = begins;
        }

        public long nanos() {
            return System.nanoTime() - since;
        }

        public long nanosInUse() {
            return inUse;
        }

        public void giveBack() {
            if (slot >= 0) {
                held.compareAndSet(slot, this, null);
            }
        }

        /**
         * Code can close a connection through a result set, which nothing here sees. It is asked only once, since a pool may take that
         * for a sign of life. Then it is let go, since a driver may rely on collecting one that has leaked.
         */
        private boolean turnsOutClosed() {
            BooleanSupplier question = isInUse ? null : isClosed;
            isClosed = isInUse ? isClosed : null;
            return question != null && question.getAsBoolean();
        }
    }

    /**
     * So many connections, the oldest of which was taken so long ago, for that route or job.
     *
     * @param idle for how long the oldest has run no statement, which is 0 while it runs one
     * @param areScarce whether their pool is full; a holder of such counts only those
     */
    public record Holding(
            int count, long nanos, long idle, @Nullable TimerId takenBy, boolean areScarce) {
        public static final Holding NONE = new Holding(0, -1, -1, null, false);

        Holding plus(Holding other) {
            if (areScarce != other.areScarce) {
                return areScarce ? this : other;
            }
            return nanos < other.nanos
                    ? other.plus(this)
                    : new Holding(count + other.count, nanos, idle, takenBy, areScarce);
        }
    }

    /** For the thread that has just got one. Its first choice of a slot is always the same, and so likely to be in its cache. */
    public Held taken(@Nullable TimerId by, PoolGauge.Source pool, BooleanSupplier isClosed) {
        Held connection = new Held(by, pool, isClosed);
        int slot = (int) (connection.thread.getId() * 17 % SLOTS);
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            connection.slot = slot;
            if (held.compareAndSet(slot, null, connection)) {
                break;
            }
            slot = ThreadLocalRandom.current().nextInt(SLOTS);
        }
        return connection;
    }

    /** It is held weakly. */
    public void watch(PoolGauge.Source pool) {
        pools.add(pool);
    }

    /** Says that a call has failed to get a connection. */
    public void refused() {
        refusedAt = System.nanoTime();
    }

    /** Negative if that has never happened. */
    long sinceRefusal() {
        Long known = refusedAt;
        return known == null ? -1 : System.nanoTime() - known;
    }

    Map<PoolGauge.Source, PoolGauge> gauges() {
        Map<PoolGauge.Source, PoolGauge> gauges = new HashMap<>();
        new ArrayList<>(pools).forEach(pool -> gauges.computeIfAbsent(pool, PoolGauge.Source::gauge));
        return gauges;
    }

    /** Whether {@link #byThread} may find one that was closed unseen. */
    boolean mayHaveClosedOnes() {
        return any(connection -> connection.isClosed != null && connection.nanos() > SLACK);
    }

    boolean hasOneOlderThan(long nanos) {
        return any(connection -> connection.nanos() > nanos);
    }

    /**
     * What each thread holds for its open call, whose age is given. Under no thread is what was taken earlier, or outside any call.
     */
    Map<@Nullable Thread, Holding> byThread(Map<Thread, Long> ages, Map<PoolGauge.Source, PoolGauge> gauges) {
        Map<@Nullable Thread, Holding> holdings = new HashMap<>();
        all().forEach(connection -> {
            long age = connection.nanos();
            Long ofTheCall = ages.get(connection.thread);
            boolean isOfTheCall = ofTheCall != null && age <= ofTheCall + SLACK;
            if (!isOfTheCall && age > SLACK && connection.turnsOutClosed()) {
                connection.giveBack();
                return;
            }
            long idle = connection.isInUse ? 0 : Math.max(0, connection.since + age - connection.changedAt);
            PoolGauge gauge = gauges.get(connection.pool);
            holdings.merge(
                    isOfTheCall ? connection.thread : null,
                    new Holding(1, age, idle, connection.takenBy, gauge != null && gauge.isFull()),
                    Holding::plus);
        });
        return holdings;
    }

    /** It is asked every second, and a stream would take far longer. */
    private boolean any(Predicate<Held> test) {
        for (int slot = pools.isEmpty() ? SLOTS : 0; slot < SLOTS; slot++) {
            Held connection = held.get(slot);
            if (connection != null && test.test(connection)) {
                return true;
            }
        }
        return false;
    }

    private Stream<Held> all() {
        return IntStream.range(0, SLOTS).mapToObj(held::get).filter(Objects::nonNull);
    }
}
