package io.github.cputimed.autoconfigure.internal.web;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps requests open for their error page. Jetty says that a request is over before that page, and again after it. Where no
 * page follows, a request ends at the next sweep but one, with the wall time that it had.
 */
final class ErrorPages {
    private static final int MOST_WAITING = 1_000;

    private final Map<ServletCall, Long> waiting = new ConcurrentHashMap<>();
    private Set<ServletCall> seen = Set.of();

    /** Returns whether there was room. */
    boolean await(ServletCall call) {
        if (waiting.size() >= MOST_WAITING) {
            return false;
        }
        waiting.put(call, call.request.door().elapsed(call.request.call()));
        return true;
    }

    void arrived(ServletCall call) {
        waiting.remove(call);
    }

    synchronized void sweep() {
        for (ServletCall call : seen) {
            Long wall = waiting.remove(call);
            if (wall != null) {
                call.request.call().endedAfter(wall);
                call.finish();
            }
        }
        seen = Set.copyOf(waiting.keySet());
    }
}
