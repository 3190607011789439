package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Stretch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.util.context.Context;

/**
 * Passes every signal on unchanged, and switches the thread between the call and its caller as it does. It offers no
 * fusion, which would let the subscriber pull work through the method's operators unseen.
 */
final class TimedSubscriber<T> implements CoreSubscriber<T>, Subscription {

    private final CoreSubscriber<? super T> downstream;
    private final ReactiveCall call;
    private final Context context;

    /** A Mono is complete with its value. Some operators cancel it after that, which is no cancellation. */
    private final boolean single;

    private @Nullable Subscription upstream;

    private TimedSubscriber(CoreSubscriber<? super T> downstream, ReactiveCall call, boolean single) {
        this.downstream = downstream;
        this.call = call;
        this.single = single;
        String key = call.contextKey();
        this.context = key != null && call.followed()
                ? downstream.currentContext().put(key, call.span())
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
        try (Stretch stretch = call.upstream()) {
            source.subscribe(timed);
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
            call.span().ledger().warnings().fault(fault);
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
        try (Stretch stretch = call.downstream()) {
            downstream.onSubscribe(this);
        }
    }

    @Override
    public void onNext(T value) {
        if (single) {
            call.finish(Outcome.SUCCESS);
        }
        try (Stretch stretch = call.downstream()) {
            downstream.onNext(value);
        }
    }

    @Override
    public void onError(Throwable failure) {
        call.finish(Outcome.of(failure));
        try (Stretch stretch = call.downstream()) {
            downstream.onError(failure);
        }
    }

    @Override
    public void onComplete() {
        call.finish(Outcome.SUCCESS);
        try (Stretch stretch = call.downstream()) {
            downstream.onComplete();
        }
    }

    @Override
    public void request(long count) {
        try (Stretch stretch = call.upstream()) {
            Objects.requireNonNull(upstream).request(count);
        }
    }

    @Override
    public void cancel() {
        call.finish(Outcome.CANCELLED);
        try (Stretch stretch = call.upstream()) {
            Objects.requireNonNull(upstream).cancel();
        }
    }
}
