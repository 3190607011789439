package io.github.cputimed.autoconfigure.internal.web;

import io.github.cputimed.autoconfigure.internal.auto.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.Ids;
import io.github.cputimed.autoconfigure.internal.auto.Names;
import io.github.cputimed.internal.door.Door;
import io.github.cputimed.internal.kept.Outcome;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.TimerId;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.stack.SectionFrame;
import io.github.cputimed.internal.stack.Turn;
import org.jspecify.annotations.Nullable;

/** What is open during one dispatch of a servlet request: its filters, and the body or view that it is writing. */
final class Dispatch {
    private static final int VIEWS_OF_A_ROUTE = 16;

    final Parts parts;

    private final Door door;
    private final AutoTimers timers;
    private @Nullable SectionFrame body;
    private @Nullable SharedCall view;
    private @Nullable Turn rendering;
    private @Nullable Object viewOf;
    private String viewName = "";

    Dispatch(Door door, AutoTimers timers, Routes routes) {
        this.door = door;
        this.timers = timers;
        this.parts = new Parts(door, routes);
    }

    void beginBody() {
        endBody();
        body = parts.open(Part.BODY);
    }

    void endBody() {
        if (body != null) {
            door.closeSection(body);
            body = null;
        }
    }

    /** A view that forwards or includes is one view. */
    void beginView(String name, Object handler, Object route) {
        if (view != null) {
            return;
        }
        viewOf = handler;
        viewName = name;
        view = door.openUnnamed(door.current(), timers.ofViews);
        if (view != null) {
            view.naming().expect(() -> Part.view(Ids.mask(name)));
            view.naming().meanwhile(() -> seriesOfTheView(route, name, true));
            rendering = door.beginTurn(view, Turn.Kind.TASK);
        }
    }

    /** A name may come from the request's path, so it counts only once a view of that name was rendered. */
    void endView(Object handler, Object route, @Nullable Throwable failure) {
        SharedCall call = view;
        if (call == null || handler != viewOf) {
            return;
        }
        view = null;
        door.endTurn(rendering);
        Series series = seriesOfTheView(route, viewName, failure == null);
        if (series != null) {
            call.naming().name(series);
        }
        door.finish(call, Outcome.of(failure));
    }

    private @Nullable Series seriesOfTheView(Object route, String given, boolean exists) {
        Names admitted = timers.names();
        String name = admitted.isKnown(route, given) ? given : Ids.mask(given);
        boolean named = exists ? admitted.admit(route, name, VIEWS_OF_A_ROUTE) : admitted.isKnown(route, name);
        return timers.series(Part.view(named ? name : TimerId.OTHER), null);
    }
}
