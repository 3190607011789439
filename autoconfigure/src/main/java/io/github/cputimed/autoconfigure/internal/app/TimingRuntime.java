package io.github.cputimed.autoconfigure.internal.app;

import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.process.Overhead;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCalls;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.settings.Settings;

/** An application's timing once it has started, with the settings for a later context to compare its own with. */
public record TimingRuntime(
        TimingEngine engine,
        AsyncSupport async,
        Pools pools,
        Overhead overhead,
        RunningCalls calls,
        Settings settings,
        boolean histogram) {
    /** Brings the figures up to the moment, for a reader. */
    public void refresh() {
        engine.flush();
        overhead.refresh();
        pools.refresh();
    }

    /** Java 17 can keep the class loader of a record whose {@code equals} was called, so one context alone calls none. */
    @SuppressWarnings("ReferenceEquality")
    public boolean differsFrom(Settings others, boolean othersHistogram) {
        return histogram != othersHistogram || (settings != others && !settings.equals(others));
    }
}
