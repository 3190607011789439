package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * Keeps requests open for their error page, which the container dispatches after the filters have returned. A request listener
 * would tell when it is done, but Jetty calls one too early, and under Tomcat it slows every request.
 */
final class ErrorPages {
    private static final int CLIENT_ERROR = 400;
    private static final String JETTYS_STATUS = "org.eclipse.jetty.server.error_status";

    private final WaitingRequests waiting = new WaitingRequests();
    private volatile boolean anyCame;
    private volatile boolean anyMissed;

    /** Returns whether the request is kept open. */
    boolean await(
            RequestCall call,
            Runnable finish,
            HttpServletRequest request,
            HttpServletResponse response,
            @Nullable Throwable thrown) {
        return isToCome(request, response, thrown) && (anyCame || !anyMissed) && waiting.add(call, finish);
    }

    void arrived(RequestCall call) {
        anyCame = true;
        waiting.remove(call);
    }

    void sweep() {
        if (waiting.sweep()) {
            anyMissed = true;
        }
    }

    /**
     * After {@code sendError} a response counts as committed, but has not been sent, and so has no date yet. Only a wrapper would see
     * that call itself, and a container does not send files straight from the disk through one.
     */
    private static boolean isToCome(
            HttpServletRequest request, HttpServletResponse response, @Nullable Throwable thrown) {
        if ((thrown == null && response.getStatus() < CLIENT_ERROR) || !isRunByAContainer(request)) {
            return false;
        }
        return request.getAttribute(JETTYS_STATUS) != null
                || (response.isCommitted() ? response.getHeader("Date") == null : thrown != null);
    }

    /** A container knows the filters that it runs. Where a test runs them itself, nobody dispatches an error page. */
    private static boolean isRunByAContainer(HttpServletRequest request) {
        return !request.getServletContext().getFilterRegistrations().isEmpty();
    }
}
