package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Makes a timed call fail. */
final class Failures {

    private Failures() {}

    /** Checks that the caller gets the very failure that the method threw. */
    static void raise(App app, Throwable failure) {
        Worker.Task<Void> failing = () -> {
            throw failure;
        };
        assertThat(catchThrowable(() -> app.bean(Worker.class).call(failing))).isSameAs(failure);
    }
}
