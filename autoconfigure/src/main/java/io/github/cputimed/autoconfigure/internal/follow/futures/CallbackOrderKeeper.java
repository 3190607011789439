package io.github.cputimed.autoconfigure.internal.follow.futures;

import io.github.cputimed.internal.guard.DaemonThreads;
import io.github.cputimed.internal.guard.StackHeadroom;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps our callback on a future ahead of the caller's.
 *
 * <p>A {@code CompletableFuture} runs its newest callback first, and the caller adds its own after ours. They would run
 * inside the call's wall and CPU time. So one thread looks at a future after 1, 2, 4 and up to 128 ms, and adds our
 * callback again if others have joined. The thread exists only while there are such futures.
 */
public final class CallbackOrderKeeper {

    private static final int LAST_AGE = 128;
    private static final int MAX_WATCHED = 10_000;

    /** A future with more callbacks than this is shared by many calls, and not all of them can be first. */
    private static final int MAX_DEPENDENTS = 32;

    private final Queue<Watch> arrivals = new ConcurrentLinkedQueue<>();
    private final AtomicInteger watched = new AtomicInteger();
    private final ScheduledThreadPoolExecutor ticker = new ScheduledThreadPoolExecutor(
            0, work -> DaemonThreads.create("cputimed-futures", work), new ThreadPoolExecutor.DiscardPolicy());

    // The ticker's own.
    private final Queue<Watch> waiting = new PriorityQueue<>(Comparator.comparingLong(watch -> watch.due));
    private long now;

    private static final class Watch {
        final CompletableFuture<?> future;
        final BiConsumer<@Nullable Object, @Nullable Throwable> callback;
        int dependents = 1;
        int age = 1;
        long due;

        Watch(CompletableFuture<?> future, BiConsumer<@Nullable Object, @Nullable Throwable> callback) {
            this.future = future;
            this.callback = callback;
        }
    }

    public CallbackOrderKeeper() {
        ticker.setKeepAliveTime(30, TimeUnit.SECONDS);
    }

    /** The callback may then run more than once. */
    void keepFirst(CompletableFuture<?> future, BiConsumer<@Nullable Object, @Nullable Throwable> callback) {
        int count = watched.get();
        if (count < MAX_WATCHED && !ticker.isShutdown() && (count > 0 || StackHeadroom.isLeft())) {
            // Counted last: one that found no stack or heap would keep the count above zero for ever.
            arrivals.add(new Watch(future, callback));
            if (watched.getAndIncrement() == 0) {
                scheduleTick();
            }
        }
    }

    public void close() {
        ticker.shutdownNow();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A tick has no result.
    private void scheduleTick() {
        ticker.schedule(this::tick, 1, TimeUnit.MILLISECONDS);
    }

    private void tick() {
        now++;
        for (Watch watch = arrivals.poll(); watch != null; watch = arrivals.poll()) {
            watch.due = now;
            waiting.add(watch);
        }
        // Counting a future's callbacks walks them all, so a shared one is counted once.
        IdentityHashMap<CompletableFuture<?>, Integer> counted = new IdentityHashMap<>(4);
        int ended = 0;
        while (!waiting.isEmpty() && waiting.element().due <= now) {
            Watch watch = waiting.remove();
            if (overtake(watch, counted) && watch.age < LAST_AGE) {
                watch.due += watch.age;
                watch.age *= 2;
                waiting.add(watch);
            } else {
                ended++;
            }
        }
        if (watched.addAndGet(-ended) > 0) {
            scheduleTick();
        }
    }

    /** Returns whether the future is worth another look. */
    @SuppressWarnings("FutureReturnValueIgnored") // The dependent stages only carry the callback.
    private static boolean overtake(Watch watch, IdentityHashMap<CompletableFuture<?>, Integer> counted) {
        CompletableFuture<?> future = watch.future;
        try {
            int dependents = counted.computeIfAbsent(future, CompletableFuture::getNumberOfDependents);
            if (future.isDone() || dependents > MAX_DEPENDENTS) {
                return false;
            }
            if (dependents > watch.dependents) {
                watch.dependents = dependents + 1;
                // Adding a plain callback just as the future completes would run the application's on this thread.
                // Being asked to execute a task tells us as much, and we never run it.
                future.whenCompleteAsync((value, failure) -> {}, neverRun -> future.whenComplete(watch.callback));
            }
            return true;
        } catch (RuntimeException minimalStage) {
            return false;
        }
    }
}
