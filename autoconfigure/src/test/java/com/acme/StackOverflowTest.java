package com.acme;

import static com.acme.Failures.assertNextCallIsExact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.profile.Section;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Tools;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class StackOverflowTest {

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

    private static List<Runnable> everyKindOfCall(App app) {
        Worker worker = app.bean(Worker.class);
        Profiler profiler = app.bean(Profiler.class);
        Executor direct = profiler.wrap(Runnable::run);
        Runnable nothing = () -> {};
        Runnable nested = () -> worker.inner(nothing);
        Runnable handOver = () -> direct.execute(nothing);
        CompletableFuture<Integer> done = CompletableFuture.completedFuture(1);
        Supplier<CompletableFuture<Integer>> future = () -> done;
        return List.of(
                () -> {
                    try (Section section = profiler.section("block")) {
                        section.pause().close();
                    }
                },
                () -> worker.outer(nested),
                () -> profiler.run("lambda", nothing),
                () -> worker.outer(handOver),
                () -> worker.stage(future).join());
    }

    @Test
    void aStackOverflowAnywhereInOurOwnCodeLeavesTheThreadFitToMeasure() {
        App.run(
                App.with(Worker.class),
                app -> onASmallStack(() -> {
                    List<Runnable> calls = everyKindOfCall(app);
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
    void inAFreshJvm() {
        ForkedTests.run(Tools.java(), List.of(), FirstCalls.class);
    }

    /** A class whose initialisation runs out of stack stays broken until the JVM ends. */
    static class FirstCalls {

        @Test
        void theVeryFirstCallsMayComeAtTheEndOfTheStack() {
            App.run(App.with(Worker.class), app -> {
                // Spring's own classes are not under test.
                app.bean(Profiler.class).setEnabled(false);
                app.bean(Worker.class).call(() -> null);
                app.bean(Profiler.class).setEnabled(true);
                List<Runnable> calls = everyKindOfCall(app);

                onASmallStack(() -> {
                    calls.forEach(call -> atEveryDepth(call, new int[] {1000}));

                    assertNextCallIsExact(app);
                    app.endpoint().reset(null);
                    calls.forEach(Runnable::run);
                    assertThat(app.report("timers[?(@.cpu.count > 0)].name"))
                            .containsExactlyInAnyOrder("block", "outer", "inner", "lambda", "stage");
                });
            });
        }
    }

    private static void onASmallStack(Runnable test) {
        CompletableFuture.runAsync(test, task -> new Thread(null, task, "small", 256 * 1024).start())
                .join();
    }
}
