package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.AsyncCompletion;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Mono;

/** Times each subscription to the {@code Mono} or {@code Flux} that a method returned. */
public final class PublisherTiming implements AsyncCompletion {

    private static final String NOT_WRAPPED =
            "Its publisher is not a plain Mono or Flux, so the call is timed only until it returns.";

    private final CallTracker tracker;
    private final Class<?> declaredType;
    private final @Nullable String contextKey;
    private final String whyNotPropagated;

    private PublisherTiming(
            CallTracker tracker, Class<?> declaredType, @Nullable String contextKey, String whyNotPropagated) {
        this.tracker = tracker;
        this.declaredType = declaredType;
        this.contextKey = contextKey;
        this.whyNotPropagated = whyNotPropagated;
    }

    public static AsyncCompletion endingFor(
            CallTracker tracker, Class<?> declaredType, @Nullable String contextKey, String whyNotPropagated) {
        return new PublisherTiming(tracker, declaredType, contextKey, whyNotPropagated);
    }

    /** Ends a call that is already open when the publisher does. Null if the result is no publisher, or cannot be wrapped. */
    public static @Nullable Object ending(@Nullable Object result, ReactiveCall call) {
        try {
            return TimedPublishers.wrap(result, subscriber -> call);
        } catch (Throwable fault) {
            call.tracker().fault(fault);
            return null;
        }
    }

    @Override
    public boolean outlivesItsMethod(Object result) {
        return true;
    }

    @Override
    public Object follow(Call body, Object result) {
        boolean plain = result instanceof Mono
                ? declaredType.isAssignableFrom(Mono.class)
                : result instanceof Flux
                        && !(result instanceof ConnectableFlux || result instanceof GroupedFlux)
                        && declaredType.isAssignableFrom(Flux.class);
        if (!plain) {
            tracker.finish(body, Outcome.SUCCESS);
            body.note(NOT_WRAPPED);
            return result;
        }
        long bodyWall = tracker.elapsed(body);
        AtomicBoolean first = new AtomicBoolean(true);
        return Objects.requireNonNull(TimedPublishers.wrap(
                result, subscriber -> begin(body, first.getAndSet(false) ? bodyWall : -1, subscriber)));
    }

    /** The method's body ran once, so it counts for the first subscription alone, which passes its wall time. */
    private @Nullable ReactiveCall begin(Call body, long bodyWall, @Nullable CoreSubscriber<?> subscriber) {
        try {
            Series series = body.series();
            if (series == null || !series.isEnabled()) {
                return null;
            }
            Call caller = tracker.current();
            if (caller == null && contextKey != null && subscriber != null) {
                caller = subscriber.currentContext().getOrDefault(contextKey, null);
            }
            // Whoever subscribes, its place in the tree is where the body ran.
            Call call = tracker.open(series, caller, body);
            if (call == null) {
                return null;
            }
            boolean followed = subscriber == null || (contextKey != null && ReactorPropagation.isOn());
            if (!followed) {
                call.usage().leaveOutCpu(whyNotPropagated);
            }
            if (bodyWall >= 0) {
                call.takeIn(body, bodyWall);
            }
            return new ReactiveCall(tracker, call, caller, contextKey, followed);
        } catch (Throwable fault) {
            tracker.fault(fault);
            return null;
        }
    }
}
