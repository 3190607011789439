package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.writer.Turn;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A task that works for the timed call that submitted it. */
public class FollowedTask implements Runnable {

    private final CallTracker tracker;
    private final Runnable task;
    private final Call call;
    private final Turn.Kind kind;

    private FollowedTask(CallTracker tracker, Runnable task, Call call, Turn.Kind kind) {
        this.tracker = tracker;
        this.task = task;
        this.call = call;
        this.kind = kind;
    }

    /**
     * Ties a task to the call that is open on this thread. With none open, or no heap left, it returns {@code decorated}
     * itself.
     *
     * @param original the task as it was submitted
     * @param decorated what is to run: the original, or someone else's wrapper around it
     */
    public static Runnable of(CallTracker tracker, Runnable original, Runnable decorated) {
        Call call = tracker.current();
        if (call == null) {
            return decorated;
        }
        try {
            // Once such a task has completed its future, all it does is run the callbacks of whoever was waiting.
            Turn.Kind kind = original instanceof CompletableFuture.AsynchronousCompletionTask
                    ? Turn.Kind.COMPLETION
                    : Turn.Kind.TASK;
            return decorated instanceof Future<?> future
                    ? new OfFuture(tracker, decorated, future, call, kind)
                    : new FollowedTask(tracker, decorated, call, kind);
        } catch (Throwable fault) {
            tracker.fault(fault);
            return decorated;
        }
    }

    /** As {@link #of(Tracker, Runnable, Runnable)}, for a task with a result. */
    public static <T> Callable<T> of(CallTracker tracker, Callable<T> task) {
        Call call = tracker.current();
        try {
            return call == null ? task : new WithResult<>(tracker, task, call);
        } catch (Throwable fault) {
            tracker.fault(fault);
            return task;
        }
    }

    @Override
    public final void run() {
        tracker.workFor(call, kind, TimedCode.RUN, task);
    }

    @Override
    public final String toString() {
        return task.toString();
    }

    private record WithResult<T>(CallTracker tracker, Callable<T> task, Call owner) implements Callable<T> {
        @Override
        @SuppressWarnings("unchecked") // The result is the task's.
        public @Nullable T call() throws Exception {
            return (T) tracker.workFor(owner, Turn.Kind.TASK, TimedCode.CALL, task);
        }

        @Override
        public String toString() {
            return task.toString();
        }
    }

    /** Pools and rejection handlers find a queued task's future by casting the task. */
    private static final class OfFuture extends FollowedTask implements RunnableFuture<@Nullable Object> {
        private final Future<?> future;

        OfFuture(CallTracker tracker, Runnable task, Future<?> future, Call call, Turn.Kind kind) {
            super(tracker, task, call, kind);
            this.future = future;
        }

        @Override
        public boolean cancel(boolean interrupt) {
            return future.cancel(interrupt);
        }

        @Override
        public boolean isCancelled() {
            return future.isCancelled();
        }

        @Override
        public boolean isDone() {
            return future.isDone();
        }

        @Override
        public @Nullable Object get() throws InterruptedException, ExecutionException {
            return future.get();
        }

        @Override
        public @Nullable Object get(long timeout, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            return future.get(timeout, unit);
        }
    }
}
