package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Keeps failed requests open for their error page, which the container dispatches after the filters have returned. Such a
 * request ends with that dispatch, or else before anything is read or at a sweep. A request listener could tell sooner, but would
 * make every request dearer.
 */
final class ErrorPages {
    private static final int CLIENT_ERROR = 400;

    /** Jetty marks a request on which {@code sendError} was called. */
    private static final String JETTYS_STATUS = "org.eclipse.jetty.server.error_status";

    /** Requests that have asked for an error page. Whether the application has one shows only when the first one comes. */
    private final WaitingRequests asking = new WaitingRequests();

    /**
     * Requests whose response is committed, which it is both after {@code sendError} and once it has been sent. Only a wrapper could
     * tell which, and a container does not send files straight from the disk through one.
     */
    private final WaitingRequests committed = new WaitingRequests();

    private volatile boolean anyCame;
    private volatile boolean anyMissed;

    /** Returns whether the request is kept open. */
    boolean await(
            ServletCall call, HttpServletRequest request, HttpServletResponse response, @Nullable Throwable thrown) {
        if ((thrown == null && response.getStatus() < CLIENT_ERROR) || !isRunByAContainer(request)) {
            return false;
        }
        if (request.getAttribute(JETTYS_STATUS) != null || (thrown != null && !response.isCommitted())) {
            return (anyCame || !anyMissed) && asking.add(call, call::finish);
        }
        return response.isCommitted() && committed.add(call, call::finish);
    }

    void arrived(RequestCall call) {
        anyCame = true;
        asking.remove(call);
        committed.remove(call);
    }

    /** A client may have had such a response. If an error page was still to come, only its time is missed. */
    void endTheCommitted() {
        committed.endAll();
    }

    void sweep() {
        committed.sweep();
        if (asking.sweep()) {
            anyMissed = true;
        }
    }

    /** A container knows the filters that it runs. Where a test runs them itself, nobody dispatches an error page. */
    private static boolean isRunByAContainer(HttpServletRequest request) {
        return !request.getServletContext().getFilterRegistrations().isEmpty();
    }
}
