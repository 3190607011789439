package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Span;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Times a call until the stage that it returned completes. */
public final class Futures {

    private static final String NOT_FOLLOWED = "Its future was completed by a thread that was not working for the call,"
            + " so CPU time spent there is not included. Spring's task executors are followed; wrap any other with"
            + " Profiler.wrap.";

    private static final int MAX_WRAPPERS = 16;

    public void follow(Frame frame, CompletionStage<?> stage) {
        Span span = frame.detach();
        if (span == null) {
            return;
        }
        Thread caller = Thread.currentThread();
        BiConsumer<@Nullable Object, @Nullable Throwable> finish = (value, failure) -> {
            try {
                if (!span.finish(Outcome.of(unwrap(failure))) && Thread.currentThread() != caller) {
                    span.series().timer().note(NOT_FOLLOWED);
                }
            } catch (Throwable fault) {
                span.ledger().warnings().fault(fault);
            }
        };
        try {
            stage.whenComplete(finish);
        } catch (RuntimeException refused) {
            span.finish(Outcome.SUCCESS);
            span.series().timer().note("Its stage takes no callback, so the call is timed only until it returns.");
        }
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
