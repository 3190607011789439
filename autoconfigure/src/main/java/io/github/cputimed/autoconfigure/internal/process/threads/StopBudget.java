package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.watch.ThreadActivity;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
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

    private final ThreadMXBean jvm;
    private final Predicate<StackTraceElement> isOwn;
    private final Map<Thread, Taken> recent = new WeakHashMap<>();

    private long restedAt = System.nanoTime() - REST * BURST;
    private Set<Long> lastDeadlocked = Set.of();

    private static final class Taken {
        final long at = System.nanoTime();
        final long ofCall;
        final ThreadStack stack;

        Taken(long ofCall, ThreadStack stack) {
            this.ofCall = ofCall;
            this.stack = stack;
        }
    }

    StopBudget(ThreadMXBean jvm, Predicate<StackTraceElement> isOwn) {
        this.jvm = jvm;
        this.isOwn = isOwn;
    }

    /** The stacks that the budget allows. Each thread comes with a number that changes when it moves on, and until then a stack serves for so many nanoseconds. */
    synchronized Map<Thread, ThreadStack> stacksOf(Map<Thread, Long> wanted, long fresh) {
        long now = System.nanoTime();
        recent.entrySet()
                .removeIf(each -> now - each.getValue().at > STALE
                        || wanted.getOrDefault(each.getKey(), each.getValue().ofCall) != each.getValue().ofCall);
        Map<Thread, ThreadStack> taken = take(
                wanted.keySet().stream()
                        .filter(thread -> !recent.containsKey(thread) || now - recent.get(thread).at > fresh)
                        .toList(),
                DEPTH);
        taken.putAll(take(
                taken.entrySet().stream()
                        .filter(each -> each.getValue().frames().length == DEPTH
                                && Stream.of(each.getValue().frames()).noneMatch(isOwn))
                        .map(Map.Entry::getKey)
                        .limit(4)
                        .toList(),
                DEEPEST));

        taken.forEach((thread, stack) -> recent.put(
                thread,
                new Taken(
                        wanted.getOrDefault(thread, 0L),
                        stack.frames().length <= DEPTH ? stack : stack.withoutRepeats())));
        return recent.entrySet().stream()
                .filter(each -> wanted.containsKey(each.getKey()))
                .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().stack));
    }

    /** Platform threads give theirs in one stop. Each other thread is asked by itself, in the order given. */
    private Map<Thread, ThreadStack> take(List<Thread> threads, int depth) {
        long[] ids = threads.stream()
                .filter(thread -> !ThreadActivity.isVirtual(thread))
                .mapToLong(Thread::getId)
                .toArray();
        Map<Long, ThreadStack> told = ids.length == 0 ? null : spend(() -> askTheJvm(ids, depth));
        Map<Thread, ThreadStack> stacks = new HashMap<>();
        for (Thread thread : threads) {
            Supplier<ThreadStack> own = () -> new ThreadStack(thread.getStackTrace(), Map.of());
            boolean standsStill = ThreadActivity.isVirtual(thread) && ThreadActivity.carrierOf(thread) == null;
            ThreadStack stack = told != null && told.containsKey(thread.getId())
                    ? told.get(thread.getId())
                    : standsStill ? own.get() : spend(own);
            if (stack != null) {
                stacks.put(thread, stack);
            }
        }
        return stacks;
    }

    /** In a native image it tells none. */
    private Map<Long, ThreadStack> askTheJvm(long[] ids, int depth) {
        return Stream.of(
                        jvm.isObjectMonitorUsageSupported()
                                ? jvm.getThreadInfo(ids, true, false, depth)
                                : jvm.getThreadInfo(ids, depth))
                .filter(info -> info != null && info.getStackTrace().length > 0)
                .collect(Collectors.toMap(ThreadInfo::getThreadId, ThreadStack::of));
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
