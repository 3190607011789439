package com.acme;

import static com.acme.Failures.assertNextCallIsExact;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Tools;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

class FullHeapTest {

    @Test
    void runningOutOfHeap() {
        ForkedTests.run(Tools.java(), List.of("-Xmx64m", "-XX:+UseSerialGC"), InASmallHeap.class);
    }

    static class InASmallHeap {
        private static final Object[] HOARD = new Object[1];

        private static void fillHeap() {
            for (int size = 1 << 20; size > 0; size /= 4) {
                try {
                    while (true) {
                        Object[] more = new Object[size];
                        more[0] = HOARD[0];
                        HOARD[0] = more;
                    }
                } catch (OutOfMemoryError full) {
                    // Go on with smaller pieces, until nothing fits.
                }
            }
        }

        @Test
        void theCallerSeesItsOwnOutcomeThoughNothingCanBeRecorded() {
            App.run(App.with(Worker.class), app -> {
                Worker worker = app.bean(Worker.class);
                Error own = new OutOfMemoryError("the method's own");
                Worker.Task<Object> returning = () -> {
                    fillHeap();
                    return own;
                };
                Worker.Task<Object> throwing = () -> {
                    throw (Error) returning.run();
                };
                worker.call(() -> own);
                Failures.raise(app, new IOException());

                for (Worker.Task<Object> task : List.of(returning, throwing)) {
                    // After a reset, even recording a success has to allocate.
                    app.endpoint().reset(null);
                    Object outcome;
                    try {
                        outcome = worker.call(task);
                    } catch (OutOfMemoryError thrown) {
                        outcome = thrown;
                    }
                    HOARD[0] = null;

                    // Reflection wraps what a method throws, and with no heap left raises an error of its own for that.
                    assertThat(outcome)
                            .matches(task == returning ? seen -> seen == own : OutOfMemoryError.class::isInstance);
                    assertNextCallIsExact(app);
                }
            });
        }

        /** Returns what the action threw while nothing could be allocated, or null. */
        private static Throwable thrownInAFullHeap(Runnable action) {
            fillHeap();
            try {
                action.run();
                return null;
            } catch (OutOfMemoryError thrown) {
                return thrown;
            } finally {
                HOARD[0] = null;
            }
        }

        @Test
        void aTaskIsHandedOverThoughItCannotBeFollowed() {
            App.run(App.with(Worker.class), app -> {
                Executor direct = app.bean(Profiler.class).wrap(Runnable::run);
                AtomicInteger runs = new AtomicInteger();
                Runnable task = runs::incrementAndGet;
                Runnable handOver = () -> direct.execute(task);

                app.bean(Worker.class).outer(() -> {
                    handOver.run();
                    assertThat(thrownInAFullHeap(handOver)).isNull();
                });

                assertThat(runs).hasValue(2);
                assertNextCallIsExact(app);
            });
        }

        @Test
        void aSubscriberGetsThePublishersOwnFailure() {
            App.run(App.with(Worker.class, Pipelines.class), app -> {
                AtomicReference<Subscriber<?>> source = new AtomicReference<>();
                AtomicReference<Throwable> seen = new AtomicReference<>();
                Exception own = new IOException();
                Publisher<Object> byHand = subscriber -> {
                    subscriber.onSubscribe(Operators.emptySubscription());
                    source.set(subscriber);
                };
                Runnable subscribe = () ->
                        app.bean(Pipelines.class).flux(() -> Flux.from(byHand)).subscribe(null, seen::set);
                Runnable fail = () -> source.get().onError(own);
                subscribe.run();
                fail.run();
                seen.set(null);
                subscribe.run();

                assertThat(thrownInAFullHeap(fail)).isNull();

                assertThat(seen).hasValue(own);
                assertNextCallIsExact(app);
            });
        }

        @Test
        @SuppressWarnings("unchecked") // The accessor gets back what it gave.
        void contextPropagationOpensAndClosesItsScopes() {
            App.run(App.with(Worker.class), app -> {
                var accessor =
                        (ThreadLocalAccessor<Object>) ContextRegistry.getInstance().getThreadLocalAccessors().stream()
                                .filter(each -> each.key().toString().startsWith("io.github.cputimed"))
                                .findFirst()
                                .orElseThrow();
                Worker worker = app.bean(Worker.class);
                AtomicReference<Object> other = new AtomicReference<>();
                worker.outer(() -> other.set(accessor.getValue()));
                IntConsumer nest = scopes -> {
                    for (int i = 0; i < scopes; i++) {
                        accessor.setValue(other.get());
                        accessor.setValue();
                    }
                    for (int i = 0; i < 2 * scopes; i++) {
                        accessor.restore();
                    }
                };
                nest.accept(1);

                worker.inner(() ->
                        assertThat(thrownInAFullHeap(() -> nest.accept(20))).isNull());
                worker.inner(() -> {
                    accessor.setValue(other.get());
                    assertThat(thrownInAFullHeap(accessor::setValue)).isNull();
                    accessor.restore();
                    accessor.restore();
                });

                assertNextCallIsExact(app);
            });
        }
    }
}
