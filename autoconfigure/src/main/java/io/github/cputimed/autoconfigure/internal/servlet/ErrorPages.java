package io.github.cputimed.autoconfigure.internal.servlet;

import io.github.cputimed.autoconfigure.internal.requests.RequestCall;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps requests open for their error page, which the container dispatches after the filters have returned. A request listener
 * would tell when it is done, but Jetty calls one too early, and under Tomcat it slows every request. Where an expected page
 * does not come, the request ends at the next sweep but one, with the wall time that it had.
 */
final class ErrorPages {
    private static final int MOST_WAITING = 1_000;
    private static final int CLIENT_ERROR = 400;
    private static final String JETTYS_STATUS = "org.eclipse.jetty.server.error_status";

    private final Map<RequestCall, Waiting> waiting = new ConcurrentHashMap<>();
    private Set<RequestCall> seen = Set.of();
    private volatile boolean anyCame;
    private volatile boolean anyMissed;

    private record Waiting(Runnable finish, long wall) {}

    /** Returns whether the request is kept open. */
    boolean await(
            RequestCall call,
            Runnable finish,
            HttpServletRequest request,
            HttpServletResponse response,
            @Nullable Throwable thrown) {
        if (!isToCome(request, response, thrown) || (anyMissed && !anyCame) || waiting.size() >= MOST_WAITING) {
            return false;
        }
        waiting.put(call, new Waiting(finish, call.tracker().elapsed(call.call())));
        return true;
    }

    void arrived(RequestCall call) {
        anyCame = true;
        waiting.remove(call);
    }

    synchronized void sweep() {
        for (RequestCall call : seen) {
            Waiting missed = waiting.remove(call);
            if (missed != null) {
                anyMissed = true;
                call.call().endedAfter(missed.wall);
                missed.finish.run();
            }
        }
        seen = Set.copyOf(waiting.keySet());
    }

    /** After {@code sendError} a response counts as committed, but has not been sent, and so has no date yet. */
    private static boolean isToCome(
            HttpServletRequest request, HttpServletResponse response, @Nullable Throwable thrown) {
        if ((thrown == null && response.getStatus() < CLIENT_ERROR)
                || request.getServletContext().getClass().getSimpleName().contains("Mock")) {
            return false;
        }
        return request.getAttribute(JETTYS_STATUS) != null
                || (response.isCommitted() ? response.getHeader("Date") == null : thrown != null);
    }
}
