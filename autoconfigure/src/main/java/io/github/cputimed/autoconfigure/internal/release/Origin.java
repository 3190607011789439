package io.github.cputimed.autoconfigure.internal.release;

import java.time.Instant;

/**
 * Which process a baseline is of, and what it ran on.
 *
 * @param timed the settings that say what is timed, and {@code measuring} those that say how closely
 */
public record Origin(
        String application,
        String release,
        String host,
        Instant startedAt,
        String jvm,
        String processor,
        String timed,
        String measuring) {

    /** The same for each copy of one process's file. */
    String process() {
        return host + " " + startedAt;
    }
}
