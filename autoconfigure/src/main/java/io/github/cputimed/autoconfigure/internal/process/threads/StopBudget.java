package io.github.cputimed.autoconfigure.internal.process.threads;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Does what stops threads, for a twentieth of the time at most, however often it is asked. */
final class StopBudget {
    private static final int REST = 19;

    /** So much may be spent in one go. */
    private static final long BURST = 100_000_000;

    /** Only a stack that is deeper still, and has none of the application's frames so far, is taken whole. */
    private static final int DEPTH = 256;

    private static final int DEEPEST = 50_000;

    /** Where there is no budget, a call's earlier stack is better than none. */
    private static final long STALE = 6_000_000_000L;

    private final Predicate<StackTraceElement> isOwn;
    private final Map<Thread, Taken> recent = new WeakHashMap<>();

    private long restedAt = System.nanoTime() - REST * BURST;
    private Set<Long> lastDeadlocked = Set.of();

    private static final class Taken {
        final long at = System.nanoTime();
        final long ofCall;
        final StackTraceElement[] stack;

        Taken(long ofCall, StackTraceElement[] stack) {
            this.ofCall = ofCall;
            this.stack = stack;
        }
    }

    StopBudget(Predicate<StackTraceElement> isOwn) {
        this.isOwn = isOwn;
    }

    /** The stacks that the budget allows. Each thread comes with a number that changes with its call, and a stack of that call serves for so many nanoseconds. */
    synchronized Map<Thread, StackTraceElement[]> stacksOf(Map<Thread, Long> wanted, long fresh) {
        long now = System.nanoTime();
        recent.entrySet()
                .removeIf(each -> now - each.getValue().at > STALE
                        || wanted.getOrDefault(each.getKey(), each.getValue().ofCall) != each.getValue().ofCall);
        Map<Thread, StackTraceElement[]> taken = take(
                wanted.keySet().stream()
                        .filter(thread -> !recent.containsKey(thread) || now - recent.get(thread).at > fresh)
                        .toList(),
                DEPTH);
        taken.putAll(take(
                taken.entrySet().stream()
                        .filter(each -> each.getValue().length == DEPTH
                                && Stream.of(each.getValue()).noneMatch(isOwn))
                        .map(Map.Entry::getKey)
                        .limit(4)
                        .toList(),
                DEEPEST));
        // A deep stack is mostly one recursion.
        taken.forEach((thread, stack) -> recent.put(
                thread,
                new Taken(
                        wanted.getOrDefault(thread, 0L),
                        stack.length <= DEPTH
                                ? stack
                                : Stream.of(stack).distinct().toArray(StackTraceElement[]::new))));
        return recent.entrySet().stream()
                .filter(each -> wanted.containsKey(each.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().stack));
    }

    /** Platform threads give theirs in one stop. */
    private Map<Thread, StackTraceElement[]> take(List<Thread> threads, int depth) {
        Map<Thread, StackTraceElement[]> stacks = new HashMap<>();
        long[] ids = threads.stream().mapToLong(Thread::getId).toArray();
        ThreadInfo[] infos = ids.length == 0
                ? null
                : spend(() -> ManagementFactory.getThreadMXBean().getThreadInfo(ids, depth));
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
