package io.github.cputimed.internal.timers;

import io.github.cputimed.internal.text.Text;

/** What tells one timer from another. A section has only a name. */
public record TimerId(String className, String method, String name) {

    /** The tag value for something that is not there. */
    public static final String NONE = "none";

    /** The tag value for whatever a limit has folded. */
    public static final String OTHER = "other";

    /** The class of a statement's timer. */
    public static final String SQL = "sql";

    public static final TimerId OVERFLOW = new TimerId(OTHER, OTHER, OTHER);

    /** The wait for a database connection. */
    public static final TimerId CONNECTION = new TimerId("observation", "jdbc.connection", "connection");

    /** Stands for the timers that the history had no room for. */
    public static final TimerId CHEAPEST = new TimerId(OTHER, "folded", "cheapest timers");

    private static final int MAX_NAME_LENGTH = 200;

    public TimerId {
        name = Text.label(name, MAX_NAME_LENGTH);
    }

    public static TimerId ofSection(String name) {
        return new TimerId(NONE, NONE, name);
    }

    public boolean isRoute() {
        return className.equals("route");
    }

    public boolean isSection() {
        return className.equals(NONE);
    }
}
