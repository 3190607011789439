package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Outcome;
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

    /** Numbers, since an enum and a switch on it have static state, and a lambda would need heap. */
    private static final class Signal {
        static final int SUBSCRIBE = 0;
        static final int REQUEST = 1;
        static final int CANCEL = 2;
        static final int ON_SUBSCRIBE = 3;
        static final int ON_NEXT = 4;
        static final int ON_ERROR = 5;
        static final int ON_COMPLETE = 6;
    }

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
        try {
            timed.send(Signal.SUBSCRIBE, source, 0);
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
        send(Signal.ON_SUBSCRIBE, null, 0);
    }

    @Override
    public void onNext(T value) {
        if (single) {
            call.finish(Outcome.SUCCESS);
        }
        send(Signal.ON_NEXT, value, 0);
    }

    @Override
    public void onError(Throwable failure) {
        call.finish(Outcome.of(failure));
        send(Signal.ON_ERROR, failure, 0);
    }

    @Override
    public void onComplete() {
        call.finish(Outcome.SUCCESS);
        send(Signal.ON_COMPLETE, null, 0);
    }

    @Override
    public void request(long count) {
        send(Signal.REQUEST, null, count);
    }

    @Override
    public void cancel() {
        call.finish(Outcome.CANCELLED);
        send(Signal.CANCEL, null, 0);
    }

    /** All signals pass through here, as only the method that enters a stretch can be sure to end it. */
    @SuppressWarnings({"unchecked", "NullAway", "EmptyCatch"}) // Each signal comes with its own kind of argument.
    private void send(int signal, @Nullable Object argument, long count) {
        Frame stretch = signal < Signal.ON_SUBSCRIBE ? call.upstream() : call.downstream();
        try {
            switch (signal) {
                case Signal.SUBSCRIBE -> ((CorePublisher<? extends T>) argument).subscribe(this);
                case Signal.REQUEST -> upstream.request(count);
                case Signal.CANCEL -> upstream.cancel();
                case Signal.ON_SUBSCRIBE -> downstream.onSubscribe(this);
                case Signal.ON_NEXT -> downstream.onNext((T) argument);
                case Signal.ON_ERROR -> downstream.onError((Throwable) argument);
                default -> downstream.onComplete();
            }
        } finally {
            if (stretch != null) {
                stretch.left = true;
                try {
                    stretch.exitQuietly(null);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }
}
