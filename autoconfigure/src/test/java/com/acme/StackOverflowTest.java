package com.acme;

import static com.acme.Failures.assertNextCallIsExact;
import static io.github.cputimed.testing.EndOfStack.atEveryDepth;
import static io.github.cputimed.testing.EndOfStack.onASmallStack;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Hooks;

class StackOverflowTest {

    @AfterEach
    void stopPropagating() {
        Hooks.disableAutomaticContextPropagation();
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

    @Test
    void aStackOverflowAnywhereInOurOwnCodeLeavesTheThreadFitToMeasure() {
        Hooks.enableAutomaticContextPropagation();
        App.run(
                App.with(Worker.class, Pipelines.class),
                app -> onASmallStack(() -> {
                    List<Runnable> calls = Calls.ofEveryKind(app);
                    for (int round = 0; round < 20; round++) {
                        for (Runnable call : calls) {
                            call.run();
                            atEveryDepth(call, 400);
                            assertNextCallIsExact(app);
                        }
                    }
                }));
    }
}
