package com.acme;

import static com.acme.Failures.assertNextCallIsExact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.profile.Profiler;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** A scope of context propagation stays open if its {@code close()} runs out of stack, or nobody calls it. */
class UnclosedScopeTest {

    private static ContextSnapshot snapshotOfACall(App app) {
        AtomicReference<ContextSnapshot> snapshot = new AtomicReference<>();
        app.bean(Worker.class)
                .inner(() ->
                        snapshot.set(ContextSnapshotFactory.builder().build().captureAll()));
        return snapshot.get();
    }

    private static void leaveOpen(ContextSnapshot snapshot) {
        var unused = snapshot.setThreadLocals();
    }

    @Test
    void endsWithTheTaskThatOpenedIt() {
        App.run(App.with(Worker.class), app -> {
            ContextSnapshot snapshot = snapshotOfACall(app);
            Executor direct = app.bean(Profiler.class).wrap(Runnable::run);

            app.bean(Worker.class).outer(() -> direct.execute(() -> leaveOpen(snapshot)));

            assertNextCallIsExact(app);
        });
    }

    @Test
    void closedAfterThatTaskItEndsNothingElse() {
        App.run(App.with(Worker.class), app -> {
            ContextSnapshot snapshot = snapshotOfACall(app);
            Executor direct = app.bean(Profiler.class).wrap(Runnable::run);
            Worker worker = app.bean(Worker.class);
            AtomicReference<ContextSnapshot.Scope> scope = new AtomicReference<>();
            worker.outer(() -> direct.execute(() -> scope.set(snapshot.setThreadLocals())));

            worker.call(() -> {
                worker.outer(() -> worker.inner(() -> {
                    scope.get().close();
                    App.compute(3);
                }));
                return null;
            });

            assertThat(app.text("folded", null)).isEqualTo("call;outer;inner 3000000\n");
        });
    }

    @Test
    void endsWithTheScopeAroundIt() {
        App.run(App.with(Worker.class), app -> {
            ContextSnapshot one = snapshotOfACall(app);
            ContextSnapshot another = snapshotOfACall(app);

            try (ContextSnapshot.Scope outer = one.setThreadLocals()) {
                leaveOpen(one);
                leaveOpen(another);
            }

            assertNextCallIsExact(app);
        });
    }

    @Test
    void isForgottenOnceVeryManyMoreAreOpen() {
        App.run(App.with(Worker.class), app -> {
            leaveOpen(snapshotOfACall(app));
            WeakReference<Object> first =
                    new WeakReference<>(ContextRegistry.getInstance().getThreadLocalAccessors().stream()
                            .filter(each -> each.key().toString().startsWith("io.github.cputimed"))
                            .<Object>map(each -> each.getValue())
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElseThrow());

            for (int i = 0; i < 2000; i++) {
                leaveOpen(snapshotOfACall(app));
            }

            await().until(() -> {
                System.gc();
                return first.get() == null;
            });
        });
    }
}
