package io.github.cputimed.autoconfigure.internal.follow.futures;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.AsyncCompletion;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Times a call until the stage that it returned completes. */
public final class FutureTiming implements AsyncCompletion {

    public static final String NOT_FOLLOWED = "Its result was completed by a thread that was not working for the call,"
            + " so CPU time spent there is not included. Spring's task executors are followed; wrap any other with"
            + " Profiler.wrap.";

    private static final String CROWDED =
            "Very many calls were waiting on shared futures, so further ones were timed only" + " until they returned.";
    private static final int MAX_WRAPPERS = 16;

    private final CallTracker tracker;
    private final CallbackOrderKeeper overtaker;
    private final SharedStages shared = new SharedStages();

    public FutureTiming(CallTracker tracker, CallbackOrderKeeper overtaker) {
        this.tracker = tracker;
        this.overtaker = overtaker;
    }

    @Override
    public boolean outlivesItsMethod(Object result) {
        return result instanceof CompletionStage;
    }

    @Override
    public Object follow(Call call, Object result) {
        CompletionStage<?> stage = (CompletionStage<?>) result;
        Thread caller = Thread.currentThread();
        BiConsumer<@Nullable Object, @Nullable Throwable> finish = (value, failure) -> {
            if (!tracker.finish(call, Outcome.of(unwrap(failure))) && Thread.currentThread() != caller) {
                call.note(NOT_FOLLOWED);
            }
        };
        try {
            if (shared.admit(stage)) {
                stage.whenComplete(finish);
            } else {
                endNow(call, CROWDED);
            }
        } catch (RuntimeException refused) {
            endNow(call, "Its stage takes no callback, so the call is timed only until it returns.");
        }
        if (!call.isFinished() && stage instanceof CompletableFuture<?> future) {
            overtaker.keepFirst(future, finish);
        }
        return result;
    }

    private void endNow(Call call, String reason) {
        tracker.finish(call, Outcome.SUCCESS);
        call.note(reason);
    }

    private static @Nullable Throwable unwrap(@Nullable Throwable failure) {
        Throwable cause = failure;
        for (int i = 0; i < MAX_WRAPPERS && isWrapper(cause) && cause != null && cause.getCause() != null; i++) {
            cause = cause.getCause();
        }
        return cause;
    }

    private static boolean isWrapper(@Nullable Throwable failure) {
        return failure instanceof CompletionException || failure instanceof ExecutionException;
    }
}
