package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.names.IdMasking;
import io.github.cputimed.autoconfigure.internal.auto.names.NameLimiter;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.OpenSection;
import org.jspecify.annotations.Nullable;

/**
 * What is running in one dispatch of a servlet request: its filters, or the body or view that it is writing.
 */
public final class Dispatch {
    private static final int VIEWS_OF_A_ROUTE = 16;

    final Thread thread = Thread.currentThread();

    /** The request itself in its first dispatch, and a turn for it in any later one. */
    final Frame frame;

    private final CallTracker tracker;
    private final AutoTimers timers;
    private final Routes routes;

    /** Null in the route's own code. It stands still while a body is written. */
    private @Nullable Part running;

    private boolean isWritingABody;
    private @Nullable View view;

    Dispatch(Frame frame, CallTracker tracker, AutoTimers timers, Routes routes) {
        this.frame = frame;
        this.tracker = tracker;
        this.timers = timers;
        this.routes = routes;
    }

    /** Goes on in a part, or with null in the route's own code. Returns where it was, to come back to. */
    @Nullable
    Part enter(@Nullable Part part) {
        Part outer = running;
        running = part;
        isWritingABody = false;
        tracker.switchPart(frame, part);
        return outer;
    }

    public void beginBody() {
        isWritingABody = true;
        tracker.switchPart(frame, routes.body);
    }

    public void endBody() {
        if (isWritingABody) {
            var unused = enter(running);
        }
    }

    /** A view that forwards or includes is one view. */
    public void beginView(String name, Object handler, Object route) {
        if (view == null) {
            view = new View(name, handler, route, timers);
            view.section = tracker.openUnnamed(timers.ofViews, view);
        }
    }

    /** A name may come from the request's path, so it counts only once a view of that name was rendered. */
    public void endView(Object handler, @Nullable Throwable failure) {
        View rendered = view;
        if (rendered == null || handler != rendered.handler) {
            return;
        }
        view = null;
        Series series = rendered.series(failure == null);
        if (series != null) {
            rendered.name(series);
        }
        if (rendered.section != null) {
            tracker.closeSection(rendered.section, Outcome.of(failure));
        }
    }

    private static final class View extends Call {
        final Object handler;
        private final String given;
        private final Object route;
        private final AutoTimers timers;

        @Nullable
        OpenSection section;

        View(String given, Object handler, Object route, AutoTimers timers) {
            this.given = given;
            this.handler = handler;
            this.route = route;
            this.timers = timers;
        }

        @Override
        protected TimerId likelyTimer() {
            return RequestPart.view(IdMasking.mask(given));
        }

        @Override
        protected @Nullable Series likelySeries() {
            return series(true);
        }

        @Nullable
        Series series(boolean exists) {
            NameLimiter admitted = timers.names();
            String name = admitted.isKnown(route, given) ? given : IdMasking.mask(given);
            boolean named = exists ? admitted.admit(route, name, VIEWS_OF_A_ROUTE) : admitted.isKnown(route, name);
            return timers.series(RequestPart.view(named ? name : TimerId.OTHER), null);
        }
    }
}
