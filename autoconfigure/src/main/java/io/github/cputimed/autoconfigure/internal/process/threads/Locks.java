package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.autoconfigure.internal.process.JavaThreads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Who waits for whose lock, among the platform threads. Reading that stops no thread. */
final class Locks {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final Map<Long, Thread> threads = new HashMap<>();
    private final Map<Long, Wait> waits = new HashMap<>();

    /** The lock is its class and its identity hash. */
    record Wait(long thread, String threadName, String lock, long holder, String holderName) {}

    Locks() {
        JavaThreads.all().forEach(thread -> threads.put(thread.getId(), thread));
        long[] ids = threads.values().stream()
                .filter(Locks::waitsForALock)
                .mapToLong(Thread::getId)
                .toArray();
        for (ThreadInfo info : THREADS.getThreadInfo(ids)) {
            if (info != null && info.getLockOwnerName() != null) {
                waits.put(
                        info.getThreadId(),
                        new Wait(
                                info.getThreadId(),
                                info.getThreadName(),
                                info.getLockName(),
                                info.getLockOwnerId(),
                                info.getLockOwnerName()));
            }
        }
    }

    static boolean anyIsAwaited() {
        for (Thread thread : JavaThreads.all()) {
            if (waitsForALock(thread)) {
                return true;
            }
        }
        return false;
    }

    @Nullable
    Thread thread(long id) {
        return threads.get(id);
    }

    @Nullable
    Wait of(Thread thread) {
        return waits.get(thread.getId());
    }

    /** Each is in the order of waiting. The threads were read one after another, so the JVM is asked to confirm them. */
    List<List<Wait>> deadlocks(StopBudget stops) {
        List<List<Wait>> cycles = cycles();
        Set<Long> confirmed = cycles.isEmpty() ? Set.of() : stops.deadlocked(THREADS::findDeadlockedThreads);
        return cycles.stream()
                .filter(cycle -> confirmed.contains(cycle.get(0).thread))
                .toList();
    }

    private List<List<Wait>> cycles() {
        List<List<Wait>> cycles = new ArrayList<>();
        Set<Long> visited = new HashSet<>();
        for (Wait start : new TreeMap<>(waits).values()) {
            List<Wait> path = new ArrayList<>();
            Wait at = start;
            for (; at != null && visited.add(at.thread); at = waits.get(at.holder)) {
                path.add(at);
            }
            int closesAt = at == null ? -1 : path.indexOf(at);
            if (closesAt >= 0) {
                cycles.add(path.subList(closesAt, path.size()));
            }
        }
        return cycles;
    }

    /** A thread in {@code Object.wait} names the monitor's owner too, but does not wait for it to leave. */
    private static boolean waitsForALock(Thread thread) {
        return thread.getState() == Thread.State.BLOCKED
                || LockSupport.getBlocker(thread) instanceof AbstractOwnableSynchronizer;
    }
}
