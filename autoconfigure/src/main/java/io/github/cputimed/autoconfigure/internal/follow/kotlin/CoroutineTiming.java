package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import io.github.cputimed.autoconfigure.internal.follow.reactor.PublisherTiming;
import io.github.cputimed.autoconfigure.internal.follow.reactor.ReactiveCall;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.writer.Turn;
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
public final class CoroutineTiming {

    private static final String NO_ELEMENTS =
            "CPU time cannot be followed through a suspend function without kotlinx-coroutines.";
    private static final String MAY_EMIT =
            "It may emit to its caller's flow, which forbids the context element that follows"
                    + " a coroutine. So such a call has no CPU time once it has suspended.";

    private static final TimedCode<MethodInvocation, Throwable> DIRECTLY =
            invocation -> SpringCoroutineBridge.call(invocation);
    private static final TimedCode<MethodInvocation, Throwable> THROUGH_THE_PROXY = MethodInvocation::proceed;

    private final CallTracker tracker;
    private final @Nullable String contextKey;

    public CoroutineTiming(CallTracker tracker, @Nullable String contextKey) {
        this.tracker = tracker;
        this.contextKey = contextKey;
    }

    /** Calls the function, if {@code direct} past Spring's bridge. */
    public @Nullable Object invoke(Series series, MethodInvocation invocation, boolean direct) throws Throwable {
        Object result = time(series, invocation, direct);
        return direct ? SpringCoroutineBridge.handBack(invocation, result) : result;
    }

    /**
     * Opens a call for a woven function, which is to run with the continuation that this puts among its arguments. Null if a
     * proxy has opened it, or it is recursion.
     */
    public @Nullable Call open(Series series, @Nullable Object[] arguments) {
        Call caller = tracker.current();
        Call call = caller != null && series.timer().id().equals(caller.timer())
                ? null
                : tracker.open(series, caller, null);
        if (call != null) {
            arguments[arguments.length - 1] = continuation(arguments, call);
        }
        return call;
    }

    /** Ends the call, unless the function has suspended. */
    public void returned(Call call, @Nullable Object result, @Nullable Throwable failure) {
        if (failure != null) {
            tracker.finish(call, outcome(failure));
        } else if (result != IntrinsicsKt.getCOROUTINE_SUSPENDED()) {
            tracker.finish(call, Outcome.SUCCESS);
        }
    }

    private @Nullable Object time(Series series, MethodInvocation invocation, boolean direct) throws Throwable {
        TimedCode<MethodInvocation, Throwable> function = direct ? DIRECTLY : THROUGH_THE_PROXY;
        @Nullable Object[] arguments = invocation.getArguments();
        int last = arguments.length - 1;
        Object original = arguments[last];
        Call caller = tracker.current();
        Call call = tracker.open(series, caller, null);
        Finishing finishing = null;
        ReactiveCall bridged = null;
        try {
            if (call != null) {
                bridged = OptionalLibraries.COROUTINE_BRIDGE && !direct
                        ? new ReactiveCall(tracker, call, caller, contextKey, true)
                        : null;
                finishing = continuation(arguments, call);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
        if (call == null || finishing == null) {
            return function.run(invocation);
        }
        arguments[last] = finishing;

        Object result;
        try {
            result = tracker.workFor(call, Turn.Kind.COMPLETION, function, invocation);
        } catch (Throwable failure) {
            tracker.finish(call, outcome(failure));
            throw failure;
        } finally {
            // The proxy awaits a publisher on whatever continuation it finds here.
            arguments[last] = original;
        }
        Object publisher = bridged == null ? null : PublisherTiming.ending(result, bridged);
        if (publisher != null) {
            finishing.admitGap();
            return publisher;
        }
        returned(call, result, null);
        return result;
    }

    @SuppressWarnings("unchecked") // The compiler of the suspend function has checked the result's type.
    private Finishing continuation(@Nullable Object[] arguments, Call call) {
        Continuation<Object> completion =
                (Continuation<Object>) Objects.requireNonNull(arguments[arguments.length - 1]);
        CoroutineContext context = completion.getContext();
        if (!OptionalLibraries.THREAD_ELEMENTS) {
            return new Finishing(completion, context, call, NO_ELEMENTS);
        }
        return FlowScope.mayEmit(arguments)
                ? new Finishing(completion, context, call, MAY_EMIT)
                : new Finishing(completion, CallContextElement.addTo(context, tracker, call), call, null);
    }

    private static Outcome outcome(Throwable failure) {
        return failure instanceof CancellationException ? Outcome.CANCELLED : Outcome.of(failure);
    }

    /** Only a subclass of the compiler's own base class is dispatched, so any other would resume on the wrong thread. */
    private final class Finishing extends ContinuationImpl {
        private final transient Call call;
        private final @Nullable String whyNotFollowed;

        Finishing(
                Continuation<Object> completion, CoroutineContext context, Call call, @Nullable String whyNotFollowed) {
            super(completion, context);
            this.call = call;
            this.whyNotFollowed = whyNotFollowed;
        }

        /** For a call that has left the thread on which it began. */
        void admitGap() {
            if (whyNotFollowed != null) {
                call.usage().leaveOutCpu(whyNotFollowed);
            }
        }

        @Override
        protected Object invokeSuspend(Object result) {
            admitGap();
            try {
                ResultKt.throwOnFailure(result);
            } catch (Throwable failure) {
                tracker.finish(call, outcome(failure));
                throw failure;
            }
            tracker.finish(call, Outcome.SUCCESS);
            return result;
        }
    }
}
