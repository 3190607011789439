package com.acme;

import static com.acme.Failures.assertNextCallIsExact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.testing.Threads;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class FaultTest {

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
}
