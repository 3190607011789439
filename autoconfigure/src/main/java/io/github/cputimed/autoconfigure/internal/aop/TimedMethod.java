package io.github.cputimed.autoconfigure.internal.aop;

import io.github.cputimed.autoconfigure.internal.async.Futures;
import io.github.cputimed.autoconfigure.internal.select.MethodSpec;
import io.github.cputimed.internal.ledger.CallTimer;
import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Series;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** One method of one class, bound to its timer. */
final class TimedMethod {

    private final Ledger ledger;
    private final CallTimer timer;
    private final Series series;
    private final Futures futures;
    private final boolean mayReturnStage;

    /** For each tag key the parameter that gives it, or -1. Null if no parameter gives any. */
    private final int @Nullable [] tagParameters;

    private final String[] fixedTags;

    TimedMethod(MethodSpec spec, Ledger ledger, Futures futures) {
        this.ledger = ledger;
        this.series = spec.baseSeries(ledger);
        this.timer = series.timer();
        this.futures = futures;
        this.fixedTags = spec.fixedValues(ledger).toArray(String[]::new);
        int[] parameters =
                spec.tagParameters().stream().mapToInt(index -> index).toArray();
        this.tagParameters = Arrays.stream(parameters).anyMatch(index -> index >= 0) ? parameters : null;
        Class<?> returnType = spec.method().getReturnType();
        this.mayReturnStage = CompletionStage.class.isAssignableFrom(returnType)
                || returnType.isAssignableFrom(CompletableFuture.class);
    }

    /** Null if this call is not to be timed. */
    @Nullable
    Frame enter(MethodInvocation invocation) {
        if (!timer.isEnabled()) {
            return null;
        }
        return ledger.enter(tagParameters == null ? series : tagged(tagParameters, invocation.getArguments()));
    }

    /** Ends the call, or arranges for its end. Returns what the caller is to get. */
    @Nullable
    Object returned(Frame frame, @Nullable Object result) {
        if (mayReturnStage && result instanceof CompletionStage<?> stage) {
            futures.follow(frame, stage);
        } else {
            frame.exit(Outcome.SUCCESS);
        }
        return result;
    }

    private Series tagged(int[] parameters, @Nullable Object[] arguments) {
        String[] values = fixedTags.clone();
        for (int key = 0; key < parameters.length; key++) {
            if (parameters[key] >= 0 && arguments[parameters[key]] != null) {
                values[key] = ledger.tags().admit(key, arguments[parameters[key]]);
            }
        }
        return timer.series(Arrays.asList(values));
    }
}
