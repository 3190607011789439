package io.github.cputimed.autoconfigure.internal.auto.web;

import io.github.cputimed.internal.timers.TimerId;

/** A part of a request that has a timer of its own, below the route. */
public enum RequestPart {
    FILTERS("filters", "filters"),
    SECURITY("security", "security"),
    BODY("body", "response body");

    @SuppressWarnings("ImmutableEnumChecker") // It is a record of strings.
    final TimerId id;

    RequestPart(String kind, String name) {
        id = idOf(kind, name);
    }

    public static TimerId view(String name) {
        return idOf("view", "view " + name);
    }

    /** Whether the timer is that of one of these parts. A view is none. */
    public static boolean includes(TimerId timer) {
        return FILTERS.id.equals(timer) || SECURITY.id.equals(timer) || BODY.id.equals(timer);
    }

    private static TimerId idOf(String kind, String name) {
        return new TimerId("request", kind, name);
    }
}
