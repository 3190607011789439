package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * The process's CPU time by pool of threads. What no thread that was seen accounts for, such as the last moments of one that
 * has ended, goes to {@code other}, so the pools add up to the process.
 */
public final class Pools {
    /** With this much recent CPU time, a pool that found no place takes that of one which has used less. */
    private static final long BUSY = 20_000_000;

    private static final double MEMORY = 60e9;
    private static final int MAX_TURNED_AWAY = 1_000;
    private static final Set<String> FIXED = Set.of(JvmThreads.GC, JvmThreads.JIT, JvmThreads.JVM, TimerId.OTHER);
    /** A scrape asks for each pool, and one reading serves them all. */
    private static final long FRESH = 100_000_000;

    private final CpuClock process = Clocks.system().process();
    private final JavaThreads javaThreads = new JavaThreads();
    private final JvmThreads jvmThreads = new JvmThreads();
    private final Map<String, Pool> pools = new ConcurrentHashMap<>();
    private final ReentrantLock reading = new ReentrantLock();
    private final Limit limit;

    /** The pools that have no place, with their recent CPU time. The one that was idle longest is forgotten first. */
    private final Map<String, Double> turnedAway = new LinkedHashMap<>();

    /** The tallies of pools that gave up their place are summed here, so that the figures since the start stay whole. */
    private final Pool displaced = new Pool(TimerId.OTHER);

    private long accounted;
    private long readAt = System.nanoTime() - FRESH;
    private volatile boolean seesTheJvm;

    public Pools(Limit limit) {
        this.limit = limit;
    }

    /** The CPU time of each in the period. */
    public Map<String, Long> used(Period period) {
        Map<String, Long> used = new HashMap<>();
        pools.forEach((name, pool) -> used.put(name, pool.nanos(period)));
        used.merge(TimerId.OTHER, period.isAll() ? displaced.nanos(period) : 0, Long::sum);
        return used;
    }

    public Collection<Pool> all() {
        return Collections.unmodifiableCollection(pools.values());
    }

    public void forEachTally(Consumer<Tally> visitor) {
        pools.values().forEach(pool -> visitor.accept(pool.tally));
        visitor.accept(displaced.tally);
    }

    /** Whether the collector's and the compiler's threads can be told from the rest. */
    public boolean seesTheJvm() {
        return seesTheJvm;
    }

    /** Whether the pools are known to be the whole process. */
    public boolean isComplete() {
        return process.cpuNanos() >= 0;
    }

    /** The living Java threads whose names put them in the pool. */
    public List<Thread> threadsOf(String pool) {
        reading.lock();
        try {
            return JavaThreads.all().stream()
                    .filter(thread -> javaThreads.poolOf(thread.getName()).equals(pool))
                    .toList();
        } finally {
            reading.unlock();
        }
    }

    /** The cheap part of a refresh, and the urgent one: what a thread has used cannot be read once it has ended. */
    public void readJavaThreads() {
        reading.lock();
        try {
            javaThreads.read(this::add);
        } finally {
            reading.unlock();
        }
    }

    public void refreshIfStale() {
        refresh(FRESH);
    }

    public void refresh() {
        refresh(0);
    }

    private void refresh(long ifOlderThan) {
        reading.lock();
        try {
            if (System.nanoTime() - readAt < ifOlderThan) {
                return;
            }
            double kept = Math.exp(-(System.nanoTime() - readAt) / MEMORY);
            pools.values().forEach(pool -> pool.recent *= kept);
            turnedAway.replaceAll((name, cpu) -> cpu * kept);
            // First, so that the remainder is never more than it was.
            long whole = process.cpuNanos();
            jvmThreads.read(this::add);
            javaThreads.read(this::add);
            add(TimerId.OTHER, whole - accounted);
            seesTheJvm = jvmThreads.seesAny();
            readAt = System.nanoTime();
        } finally {
            reading.unlock();
        }
    }

    private void add(String name, long cpu) {
        if (cpu > 0) {
            Pool pool = pools.computeIfAbsent(hasAPlace(name, cpu) ? name : TimerId.OTHER, Pool::new);
            pool.add(cpu);
            pool.recent += (double) cpu;
            accounted += cpu;
        }
    }

    private boolean hasAPlace(String name, long cpu) {
        if (pools.size() < limit.max() || pools.containsKey(name) || FIXED.contains(name)) {
            return true;
        }
        Double earlier = turnedAway.remove(name);
        double recent = cpu + (earlier == null ? 0 : earlier);
        if (earlier == null) {
            limit.fold();
        }
        if (recent >= BUSY && displaceOneBelow(recent)) {
            return true;
        }
        if (turnedAway.size() == MAX_TURNED_AWAY) {
            turnedAway.remove(turnedAway.keySet().iterator().next());
        }
        turnedAway.put(name, recent);
        return false;
    }

    private boolean displaceOneBelow(double recent) {
        Optional<Pool> idlest = pools.values().stream()
                .filter(pool -> !FIXED.contains(pool.name()) && pool.recent < recent)
                .min(Comparator.comparingDouble(pool -> pool.recent));
        idlest.ifPresent(pool -> {
            pools.remove(pool.name());
            displaced.add(pool.nanos(Period.ALL));
        });
        return idlest.isPresent();
    }
}
