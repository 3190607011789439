package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Span;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;

/** Times each subscription to the {@code Mono} or {@code Flux} that a method returned. */
final class Publishers implements Ending {

    private static final String NOT_PROPAGATED =
            "CPU time cannot be followed through a Mono or Flux, and self CPU covers"
                    + " only the method's body. Set spring.reactor.context-propagation=auto, with io.micrometer:context-propagation"
                    + " on the class path.";

    private static final String NOT_WRAPPED =
            "Its publisher is not a plain Mono or Flux, so the call is timed only until it returns.";

    private final Class<?> declaredType;
    private final @Nullable String contextKey;

    /** Gives a subscriber its call, or null to leave it untimed. */
    private interface Calls {
        @Nullable
        ReactiveCall begin(CoreSubscriber<?> subscriber);
    }

    private Publishers(Class<?> declaredType, @Nullable String contextKey) {
        this.declaredType = declaredType;
        this.contextKey = contextKey;
    }

    static Ending endingFor(Class<?> declaredType, @Nullable String contextKey) {
        return new Publishers(declaredType, contextKey);
    }

    /** Ends a call that is already open when the publisher does. Null if the result is no publisher, or cannot be wrapped. */
    static @Nullable Object ending(
            @Nullable Object result, Span span, @Nullable Span caller, @Nullable String contextKey) {
        try {
            ReactiveCall call = new ReactiveCall(span, caller, contextKey, true, null);
            return wrap(result, subscriber -> call);
        } catch (VirtualMachineError noRoom) {
            return null;
        }
    }

    @Override
    public @Nullable Object returned(Frame frame, @Nullable Object result) {
        boolean plain = result instanceof Mono
                ? declaredType.isAssignableFrom(Mono.class)
                : result instanceof Flux
                        && !(result instanceof ConnectableFlux || result instanceof GroupedFlux)
                        && declaredType.isAssignableFrom(Flux.class);
        Span body = frame.detach();
        if (body == null) {
            return result;
        }
        if (!plain) {
            body.finish(Outcome.SUCCESS);
            if (result != null) {
                body.series().timer().note(NOT_WRAPPED);
            }
            return result;
        }
        long bodyWall = body.elapsedNanos();
        AtomicBoolean first = new AtomicBoolean(true);
        return wrap(result, subscriber -> begin(body, first.getAndSet(false) ? bodyWall : -1, subscriber));
    }

    /** The method's body ran once, so it counts for the first subscription alone, which passes its wall time. */
    private @Nullable ReactiveCall begin(Span body, long bodyWall, CoreSubscriber<?> subscriber) {
        Ledger ledger = body.ledger();
        try {
            if (!body.series().timer().isEnabled()) {
                return null;
            }
            Span caller = ledger.currentSpan();
            if (caller == null && contextKey != null) {
                caller = subscriber.currentContext().getOrDefault(contextKey, null);
            }
            Span span = ledger.begin(body.series(), caller);
            boolean followed = contextKey != null && Hooks.isAutomaticContextPropagationEnabled();
            if (!followed) {
                span.leaveOutCpu(NOT_PROPAGATED);
            }
            return new ReactiveCall(span, caller, contextKey, followed, () -> {
                if (bodyWall >= 0) {
                    span.absorb(body, bodyWall);
                }
            });
        } catch (Throwable fault) {
            ledger.warnings().fault(fault);
            return null;
        }
    }

    private static @Nullable Object wrap(@Nullable Object result, Calls calls) {
        if (result instanceof Mono<?> mono) {
            return new TimedMono<>(mono, calls);
        }
        return result instanceof Flux<?> flux ? new TimedFlux<>(flux, calls) : null;
    }

    private static final class TimedMono<T> extends MonoOperator<T, T> {
        private final Calls calls;

        TimedMono(Mono<T> source, Calls calls) {
            super(source);
            this.calls = calls;
        }

        @Override
        public void subscribe(CoreSubscriber<? super T> subscriber) {
            TimedSubscriber.subscribe(source, subscriber, calls.begin(subscriber), true);
        }
    }

    private static final class TimedFlux<T> extends FluxOperator<T, T> {
        private final Calls calls;

        TimedFlux(Flux<T> source, Calls calls) {
            super(source);
            this.calls = calls;
        }

        @Override
        public void subscribe(CoreSubscriber<? super T> subscriber) {
            TimedSubscriber.subscribe(source, subscriber, calls.begin(subscriber), false);
        }
    }
}
