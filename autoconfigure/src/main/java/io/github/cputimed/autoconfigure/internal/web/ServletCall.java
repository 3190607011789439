package io.github.cputimed.autoconfigure.internal.web;

import io.github.cputimed.autoconfigure.internal.async.Disconnects;
import io.github.cputimed.autoconfigure.internal.auto.RequestCall;
import io.github.cputimed.internal.kept.Outcome;
import io.github.cputimed.internal.kept.TimerId;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** One request to a servlet container, through all its dispatches. */
final class ServletCall implements AsyncListener {
    private static final int SWITCHING_PROTOCOLS = 101;
    private static final int CLIENT_ERROR = 400;
    private static final int SERVER_ERROR = 500;

    /** It is {@code DispatcherServlet.EXCEPTION_ATTRIBUTE}, which an application without Spring MVC lacks. */
    private static final String HANDLED = "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";

    private static final String JETTYS_ERROR_STATUS = "org.eclipse.jetty.server.error_status";

    final RequestCall request;

    /** Whether the container will say when the request is over. */
    final boolean hasListener;

    private final Routes routes;
    private final Mappings mappings;
    private final String verb;

    // The container orders one dispatch after another, so these need no lock.
    private @Nullable Object handler;
    private @Nullable String pattern;
    private @Nullable String patternIfFound;
    private String servletPath = "";
    private int status;
    private boolean listensToAsync;
    private boolean errorPageToCome;
    private volatile @Nullable Outcome outcome;

    /** Of the dispatch that is running. */
    @Nullable
    Dispatch dispatch;

    ServletCall(RequestCall request, Routes routes, Mappings mappings, String verb, boolean hasListener) {
        this.request = request;
        this.routes = routes;
        this.mappings = mappings;
        this.verb = verb;
        this.hasListener = hasListener;
    }

    void beforeDispatch(HttpServletRequest servletRequest, DispatcherType type) {
        if (type == DispatcherType.REQUEST) {
            servletPath = servletRequest.getPathInfo() == null ? "" : servletRequest.getServletPath();
            String ofServlet = mappings.ofServlet(servletRequest);
            if (ofServlet != null) {
                mappedTo(null, ofServlet);
            }
        }
    }

    /** The first handler names the request. A forward, an asynchronous dispatch or the error page does not. */
    boolean isMapped() {
        return handler != null || pattern != null;
    }

    void mappedTo(@Nullable Object newHandler, @Nullable String newPattern) {
        handler = newHandler;
        pattern = newHandler != null && newPattern != null && routes.isMappedByUrl(newHandler)
                ? mappings.declared(newPattern)
                : newPattern;
        TimerId route = routes.mapped(verb, handler, pattern);
        if (route != null && !routes.isExcluded(handler)) {
            request.placeAs(route);
        }
    }

    /** For a pattern with a part of the client's path in it, which only the response shows to be the application's. */
    void mappedTo(Object newHandler, String ifFound, String otherwise) {
        handler = newHandler;
        pattern = otherwise;
        patternIfFound = ifFound;
    }

    void mappedBelowItsServlet(String template) {
        if (!isMapped()) {
            mappedTo(null, (servletPath + template).replaceAll("/+", "/").replaceFirst("(?<=.)/$", ""));
        }
    }

    /** What its views are grouped by. */
    Object route() {
        return pattern != null && routes.mapped(verb, handler, pattern) != null ? pattern : "";
    }

    void afterDispatch(HttpServletRequest servletRequest, HttpServletResponse response, @Nullable Throwable thrown) {
        status = thrown != null ? SERVER_ERROR : response.getStatus();
        if (outcome == null) {
            outcome = outcomeOf(
                    thrown != null
                            ? thrown
                            : servletRequest.getAttribute(HANDLED) instanceof Throwable handled ? handled : null);
        }
        if (status == SWITCHING_PROTOCOLS && !isMapped()) {
            pattern = mappings.ofSocket(servletRequest);
        }
        errorPageToCome = status >= CLIENT_ERROR
                && servletRequest.getDispatcherType() != DispatcherType.ERROR
                && (thrown != null
                        || servletRequest.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null
                        || servletRequest.getAttribute(JETTYS_ERROR_STATUS) != null);
        if (!servletRequest.isAsyncStarted()) {
            if (!hasListener) {
                finish();
            }
        } else if (!listensToAsync) {
            listensToAsync = true;
            servletRequest.getAsyncContext().addListener(this);
        }
    }

    boolean isErrorPageToCome() {
        return errorPageToCome;
    }

    void finish() {
        Outcome known = outcome;
        request.finish(this::name, known != null ? known : status >= SERVER_ERROR ? Outcome.UNNAMED : Outcome.SUCCESS);
    }

    @Override
    public void onComplete(AsyncEvent event) {
        finish();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        outcome = Outcome.CANCELLED;
    }

    @Override
    public void onError(AsyncEvent event) {
        if (outcome == null && event.getThrowable() != null) {
            outcome = Disconnects.outcomeOfReported(unwrap(event.getThrowable()));
        }
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        event.getAsyncContext().addListener(this);
    }

    private @Nullable TimerId name() {
        boolean found = patternIfFound != null && status < CLIENT_ERROR;
        return routes.of(verb, handler, found ? patternIfFound : pattern, status);
    }

    /** A failure that the application has answered with less than a server error is none of the route's. */
    private @Nullable Outcome outcomeOf(@Nullable Throwable failure) {
        Outcome named = failure == null ? null : Disconnects.outcomeOf(unwrap(failure));
        return named == Outcome.CANCELLED || status >= SERVER_ERROR ? named : null;
    }

    /** The dispatcher wraps what a handler throws. */
    private static Throwable unwrap(Throwable thrown) {
        return thrown instanceof ServletException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }
}
