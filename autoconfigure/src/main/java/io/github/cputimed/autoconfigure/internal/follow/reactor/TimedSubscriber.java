package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.TimedCode;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Passes every signal on unchanged, and switches the thread between the call and its caller as it does. It offers no
 * fusion, which would let the subscriber pull work through the method's operators unseen.
 */
public final class TimedSubscriber<T> implements CoreSubscriber<T>, Subscription {

    private static final Object SUBSCRIBED = new Object();
    private static final Object ENDED = new Object();

    private final CoreSubscriber<? super T> downstream;
    private final ReactiveCall call;
    private final Context context;

    /** A Mono is complete with its value. Some operators cancel it after that, which is no cancellation. */
    private final boolean single;

    private Subscription upstream = Operators.emptySubscription();
    private @Nullable Throwable failure;

    // Made once for each subscription, since a signal must get through even where there is no heap left.
    private final TimedCode<Object, RuntimeException> down = new Down();
    private final TimedCode<Object, RuntimeException> up = new Up();

    private TimedSubscriber(CoreSubscriber<? super T> downstream, ReactiveCall call, boolean single) {
        this.call = call;
        this.single = single;
        this.downstream = downstream;
        String key = call.contextKey();
        this.context = key != null && call.followed()
                ? downstream.currentContext().put(key, call.shared())
                : downstream.currentContext();
    }

    static <T> void subscribe(
            CorePublisher<? extends T> source,
            CoreSubscriber<? super T> subscriber,
            @Nullable ReactiveCall call,
            boolean single) {
        TimedSubscriber<T> timed = call == null ? null : around(subscriber, call, single);
        if (call == null || timed == null) {
            source.subscribe(subscriber);
            return;
        }
        try {
            call.upstream(timed.up, source);
        } catch (Throwable failure) {
            call.finish(Outcome.of(failure));
            throw failure;
        }
    }

    private static <T> @Nullable TimedSubscriber<T> around(
            CoreSubscriber<? super T> subscriber, ReactiveCall call, boolean single) {
        try {
            return new TimedSubscriber<>(subscriber, call, single);
        } catch (Throwable fault) {
            call.tracker().fault(fault);
            return null;
        }
    }

    @Override
    public Context currentContext() {
        return context;
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        upstream = subscription;
        call.downstream(down, SUBSCRIBED);
    }

    @Override
    public void onNext(T value) {
        if (single) {
            call.finish(Outcome.SUCCESS);
        }
        call.downstream(down, value);
    }

    @Override
    public void onError(Throwable failure) {
        call.finish(Outcome.of(failure));
        this.failure = failure;
        call.downstream(down, ENDED);
    }

    @Override
    public void onComplete() {
        call.finish(Outcome.SUCCESS);
        call.downstream(down, ENDED);
    }

    @Override
    public void request(long count) {
        call.upstream(up, count);
    }

    @Override
    public void cancel() {
        call.finish(Outcome.CANCELLED);
        call.upstream(up, ENDED);
    }

    /** Takes a value, or one of the two marks. Not a lambda, which may never link again once that ran out of stack. */
    private final class Down implements TimedCode<Object, RuntimeException> {
        @Override
        @SuppressWarnings("unchecked") // Whatever is no mark came through onNext.
        public @Nullable Object run(Object signal) {
            if (signal == SUBSCRIBED) {
                downstream.onSubscribe(TimedSubscriber.this);
            } else if (signal != ENDED) {
                downstream.onNext((T) signal);
            } else if (failure != null) {
                downstream.onError(failure);
            } else {
                downstream.onComplete();
            }
            return null;
        }
    }

    /** Takes a count to request, the mark for the end, or the source to subscribe to. */
    private final class Up implements TimedCode<Object, RuntimeException> {
        @Override
        @SuppressWarnings("unchecked") // It is the source that this subscriber was made for.
        public @Nullable Object run(Object signal) {
            if (signal instanceof Long count) {
                upstream.request(count);
            } else if (signal == ENDED) {
                upstream.cancel();
            } else {
                ((CorePublisher<? extends T>) signal).subscribe(TimedSubscriber.this);
            }
            return null;
        }
    }
}
