package io.github.cputimed.autoconfigure.internal.follow.futures;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the calls that wait on stages which other calls wait on too. Each keeps a callback there, so a method that
 * returns one long-lived future would fill the heap. A stage's first call is not counted: it takes no more room than the
 * application's own stage.
 */
final class SharedStages {
    private static final int MAX_ON_ONE = 1_000;
    private static final int MAX_IN_ALL = 10_000;

    private final Map<Waiting, Waiting> stages = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final AtomicInteger inAll = new AtomicInteger();

    /** Whether one more call may wait on the stage. */
    boolean admit(CompletionStage<?> stage) {
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            release((Waiting) gone);
        }
        Waiting waiting = stages.isEmpty() ? null : stages.get(new Waiting(stage, null));
        if (waiting == null) {
            if (!isUnshared(stage)) {
                watch(stage);
            }
            return true;
        }
        synchronized (waiting) {
            if (waiting.released) {
                return true;
            }
            if (waiting.calls == MAX_ON_ONE || inAll.get() >= MAX_IN_ALL) {
                return false;
            }
            waiting.calls++;
            inAll.incrementAndGet();
            return true;
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The dependent stage only carries the callback.
    private void watch(CompletionStage<?> stage) {
        Waiting waiting = new Waiting(stage, collected);
        if (stages.putIfAbsent(waiting, waiting) == null) {
            stage.whenComplete((value, failure) -> release(waiting));
        }
    }

    private void release(Waiting waiting) {
        stages.remove(waiting);
        synchronized (waiting) {
            inAll.addAndGet(-waiting.calls);
            waiting.calls = 0;
            waiting.released = true;
        }
    }

    private static boolean isUnshared(CompletionStage<?> stage) {
        try {
            return stage instanceof CompletableFuture<?> future
                    && (future.isDone() || future.getNumberOfDependents() == 0);
        } catch (UnsupportedOperationException minimalStage) {
            return false;
        }
    }

    private static final class Waiting extends WeakReference<Object> {
        private final int hash;
        int calls;
        boolean released;

        Waiting(Object stage, @Nullable ReferenceQueue<Object> queue) {
            super(stage, queue);
            this.hash = System.identityHashCode(stage);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object stage = get();
            return this == other || (stage != null && other instanceof Waiting waiting && waiting.refersTo(stage));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
