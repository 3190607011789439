package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class FaultTest {

    private static void assertNextCallIsExact(App app) {
        app.endpoint().reset(null);
        Worker worker = app.bean(Worker.class);
        worker.outer(() -> worker.inner(() -> App.compute(7)));

        assertThat(app.text("folded", null)).isEqualTo("outer;inner 7000000\n");
        assertThat(app.report("timers[?(@.calls == 1)].cpu.total")).containsExactly(0.007, 0.007);
    }

    private static void descend(Worker worker) {
        worker.outer(() -> worker.inner(() -> descend(worker)));
    }

    @Test
    void aStackOverflowInsideTimedRecursionIsTheCallersOwnFailure() {
        App.run(
                App.with(Worker.class),
                app -> onASmallStack(() -> {
                    assertThatThrownBy(() -> descend(app.bean(Worker.class))).isInstanceOf(StackOverflowError.class);

                    assertThat(app.calls("outer", "exception", "StackOverflowError"))
                            .isEqualTo(1);
                    assertNextCallIsExact(app);
                }));
    }

    /** Tries the call at every depth on the way back from an overflow, so that the stack ends at each point of it. */
    @SuppressWarnings("InfiniteRecursion")
    private static void atEveryDepth(Runnable call, int[] triesLeft) {
        try {
            atEveryDepth(call, triesLeft);
        } catch (StackOverflowError expected) {
            // The end of the stack is what this method is looking for.
        }
        if (triesLeft[0]-- > 0) {
            call.run();
        }
    }

    @Test
    void aStackOverflowAnywhereInOurOwnCodeLeavesTheThreadFitToMeasure() {
        App.run(
                App.with(Worker.class),
                app -> onASmallStack(() -> {
                    Worker worker = app.bean(Worker.class);
                    Profiler profiler = app.bean(Profiler.class);
                    Executor direct = profiler.wrap(Runnable::run);
                    Runnable nothing = () -> {};
                    List<Runnable> calls = List.of(
                            () -> worker.outer(() -> worker.inner(nothing)),
                            () -> profiler.run("lambda", nothing),
                            () -> profiler.section("block").close(),
                            () -> worker.outer(() -> direct.execute(nothing)),
                            () -> worker.stage(() -> CompletableFuture.completedFuture(1))
                                    .join());
                    for (int round = 0; round < 20; round++) {
                        for (Runnable call : calls) {
                            call.run();
                            atEveryDepth(call, new int[] {400});
                            assertNextCallIsExact(app);
                        }
                    }
                }));
    }

    @Test
    void anInterruptReachesTheMethodAndSurvivesTheTiming() {
        App.run(
                App.with(Worker.class).withPropertyValues("cputimed.slow.wall=0"),
                app -> Threads.onAnother(() -> {
                    Thread.currentThread().interrupt();
                    app.bean(Worker.class).outer(() -> App.compute(1));
                    assertThat(Thread.currentThread().isInterrupted()).isTrue();

                    assertThatThrownBy(() -> app.bean(Worker.class).call(() -> new CompletableFuture<>().get()))
                            .isInstanceOf(InterruptedException.class);

                    assertThat(app.calls("call", "exception", "InterruptedException"))
                            .isEqualTo(1);
                    assertNextCallIsExact(app);
                }));
    }

    @Test
    void aBeanStillWorksAfterItsRegistryAndContextHaveClosed() {
        App.run(App.with(Worker.class), app -> {
            Worker worker = app.bean(Worker.class);
            app.registry().close();
            Failures.raise(app, new IOException());
            assertNextCallIsExact(app);

            app.context().close();

            assertThat(worker.stage(CompletableFuture<String>::new).complete("late"))
                    .isTrue();
            assertThat(worker.call(() -> "late")).isEqualTo("late");
        });
    }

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
    }

    private static void onASmallStack(Runnable test) {
        CompletableFuture.runAsync(test, task -> new Thread(null, task, "small", 256 * 1024).start())
                .join();
    }
}
