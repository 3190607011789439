package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.TimedCode;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import reactor.core.CorePublisher;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.Fuseable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.scheduler.Schedulers;

/**
 * Wraps a {@code Mono} or {@code Flux}. Reactor does not subscribe to a source that it can simply call, which decides where
 * that runs and whether it may be blocked on. So a wrapper is callable, or a ready value, just if its source is.
 */
final class TimedPublishers {
    private TimedPublishers() {}

    interface Calls {
        /**
         * Begins a call, or returns null to leave it untimed.
         *
         * @param subscriber null where the source is called on this thread
         */
        @Nullable
        ReactiveCall begin(@Nullable CoreSubscriber<?> subscriber);
    }

    /** Null if the result is neither. */
    static @Nullable Object wrap(@Nullable Object result, Calls calls) {
        boolean ready = result instanceof Fuseable.ScalarCallable;
        boolean callable = result instanceof Callable;
        if (result instanceof Mono<?> mono) {
            return ready
                    ? new ReadyMono<>(mono, calls)
                    : callable ? new CallableMono<>(mono, calls) : new TimedMono<>(mono, calls);
        }
        if (result instanceof Flux<?> flux) {
            return ready
                    ? new ReadyFlux<>(flux, calls)
                    : callable ? new CallableFlux<>(flux, calls) : new TimedFlux<>(flux, calls);
        }
        return null;
    }

    /** Runs code that gives the source's value on this thread, as one call. */
    @SuppressWarnings("unchecked") // The code gives the source's own element.
    private static <T, E extends Exception> @Nullable T timed(
            Calls calls, TimedCode<Object, E> value, CorePublisher<? extends T> source) throws E {
        ReactiveCall call = calls.begin(null);
        if (call == null) {
            return (T) value.run(source);
        }
        T result;
        try {
            result = (T) call.upstream(value, source);
        } catch (Throwable failure) {
            call.finish(Outcome.of(Exceptions.unwrap(failure)));
            throw failure;
        }
        call.finish(Outcome.SUCCESS);
        return result;
    }

    private static <T> @Nullable T call(CorePublisher<? extends T> source, Calls calls) throws Exception {
        return timed(calls, callable -> ((Callable<?>) callable).call(), source);
    }

    private static class TimedMono<T> extends MonoOperator<T, T> {
        final Calls calls;

        TimedMono(Mono<T> source, Calls calls) {
            super(source);
            this.calls = calls;
        }

        @Override
        public void subscribe(CoreSubscriber<? super T> subscriber) {
            TimedSubscriber.subscribe(source, subscriber, calls.begin(subscriber), true);
        }

        @Override
        public @Nullable T block() {
            return isSourcesToAnswer()
                    ? TimedPublishers.<T, RuntimeException>timed(calls, any -> source.block(), source)
                    : super.block();
        }

        @Override
        public @Nullable T block(Duration timeout) {
            return isSourcesToAnswer()
                    ? TimedPublishers.<T, RuntimeException>timed(calls, any -> source.block(timeout), source)
                    : super.block(timeout);
        }

        /** On a thread that must not block, a source either has its value or refuses. */
        private boolean isSourcesToAnswer() {
            return source instanceof Callable || Schedulers.isInNonBlockingThread();
        }
    }

    private static class CallableMono<T> extends TimedMono<T> implements Callable<T> {
        CallableMono(Mono<T> source, Calls calls) {
            super(source, calls);
        }

        @Override
        public @Nullable T call() throws Exception {
            return TimedPublishers.call(source, calls);
        }
    }

    private static final class ReadyMono<T> extends CallableMono<T> implements Fuseable.ScalarCallable<T> {
        ReadyMono(Mono<T> source, Calls calls) {
            super(source, new CountingALookOnce(calls));
        }
    }

    private static class TimedFlux<T> extends FluxOperator<T, T> {
        final Calls calls;

        TimedFlux(Flux<T> source, Calls calls) {
            super(source);
            this.calls = calls;
        }

        @Override
        public void subscribe(CoreSubscriber<? super T> subscriber) {
            TimedSubscriber.subscribe(source, subscriber, calls.begin(subscriber), false);
        }
    }

    private static class CallableFlux<T> extends TimedFlux<T> implements Callable<T> {
        CallableFlux(Flux<T> source, Calls calls) {
            super(source, calls);
        }

        @Override
        public @Nullable T call() throws Exception {
            return TimedPublishers.call(source, calls);
        }
    }

    private static final class ReadyFlux<T> extends CallableFlux<T> implements Fuseable.ScalarCallable<T> {
        ReadyFlux(Flux<T> source, Calls calls) {
            super(source, new CountingALookOnce(calls));
        }
    }

    /** Operators may look at a ready value several times, and then subscribe all the same. All that is one call. */
    private static final class CountingALookOnce implements Calls {
        private final Calls calls;
        private final AtomicBoolean looked = new AtomicBoolean();

        CountingALookOnce(Calls calls) {
            this.calls = calls;
        }

        @Override
        public @Nullable ReactiveCall begin(@Nullable CoreSubscriber<?> subscriber) {
            return looked.getAndSet(subscriber == null) ? null : calls.begin(subscriber);
        }
    }
}
