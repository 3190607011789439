package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Makes a timed call fail, and checks what a failure leaves behind. */
final class Failures {

    private Failures() {}

    /** Checks that the caller gets the very failure that the method threw. */
    static void raise(App app, Throwable failure) {
        Worker.Task<Void> failing = () -> {
            throw failure;
        };
        assertThat(catchThrowable(() -> app.bean(Worker.class).call(failing))).isSameAs(failure);
    }

    static void assertNextCallIsExact(App app) {
        app.endpoint().reset(null);
        Worker worker = app.bean(Worker.class);
        worker.outer(() -> worker.inner(() -> App.compute(7)));

        assertThat(app.text("folded", null)).isEqualTo("outer;inner 7000000\n");
        assertThat(app.report("timers[?(@.calls == 1)].cpu.total")).containsExactly(0.007, 0.007);
    }
}
