package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.names.IdMasking;
import io.github.cputimed.autoconfigure.internal.auto.names.NameLimiter;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stack.OpenSection;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import org.jspecify.annotations.Nullable;

/** What is open during one dispatch of a servlet request: its filters, and the body or view that it is writing. */
public final class Dispatch {
    private static final int VIEWS_OF_A_ROUTE = 16;

    final RequestParts parts;

    private final CallTracker tracker;
    private final AutoTimers timers;
    private @Nullable OpenSection body;
    private @Nullable UnnamedCall view;
    private @Nullable Turn rendering;
    private @Nullable Object viewOf;
    private String viewName = "";

    Dispatch(CallTracker tracker, AutoTimers timers, Routes routes) {
        this.tracker = tracker;
        this.timers = timers;
        this.parts = new RequestParts(tracker, routes);
    }

    public void beginBody() {
        endBody();
        body = parts.open(RequestPart.BODY);
    }

    public void endBody() {
        if (body != null) {
            tracker.closeSection(body);
            body = null;
        }
    }

    /** A view that forwards or includes is one view. */
    public void beginView(String name, Object handler, Object route) {
        if (view != null) {
            return;
        }
        viewOf = handler;
        viewName = name;
        view = tracker.openUnnamed(tracker.current(), timers.ofViews);
        if (view != null) {
            view.expect(() -> RequestPart.view(IdMasking.mask(name)));
            view.meanwhile(() -> seriesOfTheView(route, name, true));
            rendering = tracker.beginTurn(view, Turn.Kind.NESTED);
        }
    }

    /** A name may come from the request's path, so it counts only once a view of that name was rendered. */
    public void endView(Object handler, Object route, @Nullable Throwable failure) {
        UnnamedCall call = view;
        if (call == null || handler != viewOf) {
            return;
        }
        view = null;
        tracker.endTurn(rendering);
        Series series = seriesOfTheView(route, viewName, failure == null);
        if (series != null) {
            call.name(series);
        }
        tracker.finish(call, Outcome.of(failure));
    }

    private @Nullable Series seriesOfTheView(Object route, String given, boolean exists) {
        NameLimiter admitted = timers.names();
        String name = admitted.isKnown(route, given) ? given : IdMasking.mask(given);
        boolean named = exists ? admitted.admit(route, name, VIEWS_OF_A_ROUTE) : admitted.isKnown(route, name);
        return timers.series(RequestPart.view(named ? name : TimerId.OTHER), null);
    }
}
