package io.github.cputimed.autoconfigure.internal.auto.web;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.micrometer.observation.Observation;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A request as a call, which is named when it ends. The server's observation of the same request gives it its tags. */
public final class RequestCall {
    private final CallTracker tracker;

    private final UnnamedCall call;
    private volatile Observation.@Nullable ContextView observation;

    private RequestCall(CallTracker tracker, UnnamedCall call) {
        this.tracker = tracker;

        this.call = call;
    }

    /** Null while nothing is timed. */
    public static @Nullable RequestCall open(AutoTimers timers) {
        TimingRuntime running = timers.running();
        if (running == null) {
            return null;
        }
        CallTracker tracker = running.engine().tracker();
        try {
            UnnamedCall call = tracker.openUnnamed(null, timers.ofRequests);
            RequestCall request = call == null ? null : new RequestCall(tracker, call);
            if (call != null && request != null) {
                call.opener = request;
            }
            return request;
        } catch (Throwable fault) {
            tracker.fault(fault);
            return null;
        }
    }

    /** The request that a call is part of. */
    public static @Nullable RequestCall around(@Nullable Call inner) {
        for (Call each = inner; each != null; each = each.openCaller()) {
            if (each.opener instanceof RequestCall request) {
                return request;
            }
        }
        return null;
    }

    public CallTracker tracker() {
        return tracker;
    }

    public UnnamedCall call() {
        return call;
    }

    public void observedAs(Observation.ContextView context) {
        observation = context;
    }

    /** Lets what runs from now on be counted in the tree at once. */
    public void placeAs(AutoTimer route) {
        SeriesSet timer = route.ifEnabled();
        if (timer != null) {
            call.placeAs(timer.timer());
            call.expect(route::id);
            likely(() -> route);
            tracker.routed(call);
        }
    }

    /** Names the route that gets its self CPU time while it runs. Any thread may ask the supplier. */
    public void likely(Supplier<@Nullable AutoTimer> route) {
        call.meanwhile(() -> {
            AutoTimer timer = route.get();
            return timer == null ? null : timer.series(observation);
        });
    }

    /** Ends it under the route that the supplier gives, or with null uncounted. */
    public void finish(Supplier<@Nullable AutoTimer> route, Outcome outcome) {
        try {
            AutoTimer timer = call.isFinished() ? null : route.get();
            Series series = timer == null ? null : timer.series(observation);
            if (series != null) {
                call.name(series);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
        observation = null;
        tracker.finish(call, outcome);
    }
}
