package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stack.OpenSection;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one dispatch of a request, such as its filters. They stand side by side below the route, so one is paused
 * while the next runs inside it.
 */
final class RequestParts {

    private final CallTracker tracker;
    private final Routes routes;
    private @Nullable OpenSection filters;
    private @Nullable OpenSection running;

    RequestParts(CallTracker tracker, Routes routes) {
        this.tracker = tracker;
        this.routes = routes;
    }

    /** Runs code as the part, or with null as the route's own, and then goes back to the part that was running. */
    <A, E extends Throwable> void run(@Nullable RequestPart part, TimedCode<A, E> code, A argument) throws E {
        OpenSection outer = running;
        boolean backInFilters = part == RequestPart.FILTERS && filters != null;
        setPaused(outer, true);
        OpenSection inner = backInFilters ? filters : open(part);
        if (backInFilters) {
            setPaused(inner, false);
        } else if (part == RequestPart.FILTERS) {
            filters = inner;
        }
        running = inner;
        try {
            code.run(argument);
        } finally {
            if (backInFilters) {
                setPaused(inner, true);
            } else if (inner != null) {
                tracker.closeSection(inner);
            }
            running = outer;
            setPaused(outer, false);
        }
    }

    @Nullable
    OpenSection open(@Nullable RequestPart part) {
        try {
            Series series = part == null ? null : routes.series(part);
            return series == null ? null : tracker.openSection(series, () -> false);
        } catch (Throwable fault) {
            tracker.fault(fault);
            return null;
        }
    }

    private void setPaused(@Nullable OpenSection part, boolean paused) {
        if (part != null) {
            tracker.setPaused(part, paused);
        }
    }
}
