package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Series;
import io.github.cputimed.internal.ledger.Span;
import io.github.cputimed.internal.ledger.Stretch;
import io.github.cputimed.internal.ledger.Work;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import kotlin.ResultKt;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlin.coroutines.jvm.internal.ContinuationImpl;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/**
 * Times a Kotlin suspend function to its real completion. It runs with a continuation of ours, whose context makes each
 * thread that resumes it work for the call.
 */
public final class Coroutines {

    /** Then Spring's proxy turns the function into a publisher, and never resumes the continuation that it was given. */
    private static final boolean BRIDGED = AsyncSupport.isPresent("kotlinx.coroutines.reactor.MonoKt");

    private final Ledger ledger;
    private final @Nullable String contextKey;

    Coroutines(Ledger ledger, @Nullable String contextKey) {
        this.ledger = ledger;
        this.contextKey = contextKey;
    }

    @SuppressWarnings("EmptyCatch") // Out of stack, even a call to say so would fail.
    public @Nullable Object invoke(Series series, MethodInvocation invocation) throws Throwable {
        @Nullable Object[] arguments = invocation.getArguments();
        int last = arguments.length - 1;
        Object original = arguments[last];
        Span caller = ledger.currentSpan();
        Span span = null;
        try {
            Span begun = ledger.begin(series, caller);
            arguments[last] = continuation(Objects.requireNonNull(original), begun);
            span = begun;
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
        }
        if (span == null) {
            return invocation.proceed();
        }
        Object result;
        try {
            Frame stretch = Stretch.enter(ledger, span, Work.COMPLETION);
            try {
                result = invocation.proceed();
            } finally {
                if (stretch != null) {
                    stretch.left = true;
                    try {
                        stretch.exitQuietly(null);
                    } catch (VirtualMachineError ignored) {
                    }
                }
            }
        } catch (Throwable failure) {
            span.finish(outcome(failure));
            throw failure;
        } finally {
            // The proxy awaits a publisher on whatever continuation it finds here.
            arguments[last] = original;
        }
        Object publisher = BRIDGED ? Publishers.ending(result, span, caller, contextKey) : null;
        if (publisher != null) {
            return publisher;
        }
        if (result != IntrinsicsKt.getCOROUTINE_SUSPENDED()) {
            span.finish(Outcome.SUCCESS);
        }
        return result;
    }

    @SuppressWarnings("unchecked") // The compiler of the suspend function has checked the result's type.
    private static Object continuation(Object original, Span span) {
        Continuation<Object> completion = (Continuation<Object>) original;
        CoroutineContext context = completion.getContext();
        if (AsyncSupport.HAS_THREAD_ELEMENTS) {
            context = SpanElement.addTo(context, span);
        } else {
            span.leaveOutCpu("CPU time cannot be followed through a suspend function without kotlinx-coroutines.");
        }
        return new Finishing(completion, context, span);
    }

    private static Outcome outcome(Throwable failure) {
        return failure instanceof CancellationException ? Outcome.CANCELLED : Outcome.of(failure);
    }

    /** Only a subclass of the compiler's own base class is dispatched, so any other would resume on the wrong thread. */
    private static final class Finishing extends ContinuationImpl {
        private final transient Span span;

        Finishing(Continuation<Object> completion, CoroutineContext context, Span span) {
            super(completion, context);
            this.span = span;
        }

        @Override
        protected Object invokeSuspend(Object result) {
            try {
                ResultKt.throwOnFailure(result);
            } catch (Throwable failure) {
                span.finish(outcome(failure));
                throw failure;
            }
            span.finish(Outcome.SUCCESS);
            return result;
        }
    }
}
