package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Requests whose next step the container should take at once, but may never take. Such a request ends at the next sweep but
 * one, with the wall time that it had.
 */
final class WaitingRequests {
    private static final int MOST = 1_000;

    private final Map<RequestCall, Waiting> waiting = new ConcurrentHashMap<>();
    private Set<RequestCall> seen = Set.of();

    private record Waiting(Runnable finish, long wall) {}

    /** Returns whether there was room for it. It throws if the clock does. */
    boolean add(RequestCall call, Runnable finish) {
        if (waiting.size() >= MOST) {
            return false;
        }
        waiting.put(call, new Waiting(finish, call.tracker.elapsed(call)));
        return true;
    }

    void remove(RequestCall call) {
        waiting.remove(call);
    }

    void endAll() {
        waiting.keySet().forEach(this::end);
    }

    /** Returns whether it was waiting. */
    private boolean end(RequestCall call) {
        Waiting missed = waiting.remove(call);
        if (missed != null) {
            call.endedAfter(missed.wall);
            missed.finish.run();
        }
        return missed != null;
    }

    /** Returns whether it ended any. */
    synchronized boolean sweep() {
        boolean any = false;
        for (RequestCall call : seen) {
            any |= end(call);
        }
        seen = Set.copyOf(waiting.keySet());
        return any;
    }
}
