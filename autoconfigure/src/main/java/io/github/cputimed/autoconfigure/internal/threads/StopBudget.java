package io.github.cputimed.autoconfigure.internal.threads;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Does what stops threads, for a twentieth of the time at most, however often it is asked. */
public final class StopBudget {
    private static final int REST = 19;

    /** So much may be spent in one go. */
    private static final long BURST = 100_000_000;

    private static final int DEPTH = 64;

    private long restedAt = System.nanoTime() - REST * BURST;
    private Set<Long> lastDeadlocked = Set.of();

    /** The stacks that the budget allows. Platform threads give theirs in one stop. */
    public synchronized Map<Thread, StackTraceElement[]> stacksOf(List<Thread> threads) {
        Map<Thread, StackTraceElement[]> stacks = new HashMap<>();
        long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
        ThreadInfo[] infos = ids.length == 0
                ? null
                : spend(() -> ManagementFactory.getThreadMXBean().getThreadInfo(ids, DEPTH));
        for (int i = 0; infos != null && i < infos.length; i++) {
            StackTraceElement[] stack =
                    infos[i] != null ? infos[i].getStackTrace() : spend(threads.get(i)::getStackTrace);
            if (stack != null) {
                stacks.put(threads.get(i), stack);
            }
        }
        return stacks;
    }

    /** What the search finds, or without budget what it found last. */
    synchronized Set<Long> deadlocked(Supplier<long @Nullable []> search) {
        long[] found = spend(() -> Objects.requireNonNullElse(search.get(), new long[0]));
        lastDeadlocked =
                found == null ? lastDeadlocked : LongStream.of(found).boxed().collect(Collectors.toSet());
        return lastDeadlocked;
    }

    private <T> @Nullable T spend(Supplier<T> stop) {
        long before = System.nanoTime();
        if (restedAt - before > 0) {
            return null;
        }
        T result = stop.get();
        restedAt = before + Math.max(restedAt - before, -REST * BURST) + (REST + 1) * (System.nanoTime() - before);
        return result;
    }
}
