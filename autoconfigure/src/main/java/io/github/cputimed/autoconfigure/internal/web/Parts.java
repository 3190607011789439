package io.github.cputimed.autoconfigure.internal.web;

import io.github.cputimed.internal.door.Body;
import io.github.cputimed.internal.door.Door;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.stack.SectionFrame;
import org.jspecify.annotations.Nullable;

/**
 * The parts of one dispatch of a request, such as its filters. They stand side by side below the route, so one is paused
 * while the next runs inside it.
 */
final class Parts {

    private final Door door;
    private final Routes routes;
    private @Nullable SectionFrame filters;
    private @Nullable SectionFrame running;

    Parts(Door door, Routes routes) {
        this.door = door;
        this.routes = routes;
    }

    /** Runs code as the part, or with null as the route's own, and then goes back to the part that was running. */
    <A, E extends Throwable> void run(@Nullable Part part, Body<A, E> code, A argument) throws E {
        SectionFrame outer = running;
        boolean backInFilters = part == Part.FILTERS && filters != null;
        setPaused(outer, true);
        SectionFrame inner = backInFilters ? filters : open(part);
        if (backInFilters) {
            setPaused(inner, false);
        } else if (part == Part.FILTERS) {
            filters = inner;
        }
        running = inner;
        try {
            code.run(argument);
        } finally {
            if (backInFilters) {
                setPaused(inner, true);
            } else if (inner != null) {
                door.closeSection(inner);
            }
            running = outer;
            setPaused(outer, false);
        }
    }

    @Nullable
    SectionFrame open(@Nullable Part part) {
        try {
            Series series = part == null ? null : routes.series(part);
            return series == null ? null : door.openSection(series, () -> false);
        } catch (Throwable fault) {
            door.fault(fault);
            return null;
        }
    }

    private void setPaused(@Nullable SectionFrame part, boolean paused) {
        if (part != null) {
            door.setPaused(part, paused);
        }
    }
}
