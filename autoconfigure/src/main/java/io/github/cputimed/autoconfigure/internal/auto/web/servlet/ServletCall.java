package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.web.GatewayRoutes;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.autoconfigure.internal.follow.mvc.ClientDisconnects;
import io.github.cputimed.internal.timers.Outcome;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** One request to a servlet container, through all its dispatches. */
public final class ServletCall implements AsyncListener {
    private static final int SWITCHING_PROTOCOLS = 101;
    private static final int CLIENT_ERROR = 400;
    private static final int SERVER_ERROR = 500;

    /** It is {@code DispatcherServlet.EXCEPTION_ATTRIBUTE}, which an application without Spring MVC lacks. */
    private static final String HANDLED = "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";

    public final RequestCall request;

    private final Routes routes;
    private final ServletMappings mappings;
    private final WaitingRequests afterAnError;
    private final String verb;

    // The container orders one dispatch after another, so these need no lock.
    private @Nullable Object handler;
    private @Nullable String pattern;
    private @Nullable String patternIfFound;
    private @Nullable AutoTimer route;
    private String servletPath = "";
    private int status;
    private boolean listensToAsync;

    private volatile @Nullable Outcome outcome;

    /** Of the dispatch that is running. */
    @Nullable
    Dispatch dispatch;

    ServletCall(
            RequestCall request, Routes routes, ServletMappings mappings, WaitingRequests afterAnError, String verb) {
        this.request = request;
        this.routes = routes;
        this.mappings = mappings;
        this.afterAnError = afterAnError;
        this.verb = verb;
    }

    void beforeDispatch(HttpServletRequest servletRequest, DispatcherType type) {
        if (type == DispatcherType.REQUEST) {
            servletPath = servletRequest.getPathInfo() == null ? "" : servletRequest.getServletPath();
            String ofServlet = mappings.ofServlet(servletRequest);
            if (ofServlet != null) {
                mappedTo(null, ofServlet);
            }
        } else {
            afterAnError.remove(request);
        }
    }

    public boolean isMappedByUrl(Object newHandler) {
        return routes.isMappedByUrl(newHandler);
    }

    /** The first handler names the request. A forward, an asynchronous dispatch or the error page does not. */
    public boolean isMapped() {
        return handler != null || pattern != null;
    }

    public void mappedTo(@Nullable Object newHandler, @Nullable String newPattern) {
        handler = newHandler;
        pattern = newPattern;
        AutoTimer mapped = routes.mapped(verb, handler, pattern);
        if (mapped != null && !routes.isExcluded(handler)) {
            route = mapped;
            request.placeAs(mapped);
        }
    }

    /** For a pattern with a part of the client's path in it, which only the response shows to be the application's. */
    public void mappedTo(Object newHandler, String ifFound, String otherwise) {
        handler = newHandler;
        pattern = otherwise;
        patternIfFound = ifFound;
    }

    public void mappedBelowItsServlet(String template) {
        if (!isMapped()) {
            mappedTo(null, (servletPath + template).replaceAll("/+", "/").replaceFirst("(?<=.)/$", ""));
        }
    }

    /** What its views are grouped by. */
    public Object viewsKey() {
        return route != null && pattern != null ? pattern : "";
    }

    /** Returns whether the request is over, but for an error page. An asynchronous one is over when the container says so. */
    boolean afterDispatch(HttpServletRequest servletRequest, HttpServletResponse response, @Nullable Throwable thrown) {
        status = thrown != null ? SERVER_ERROR : response.getStatus();
        Throwable failure = thrown != null
                ? thrown
                : servletRequest.getAttribute(HANDLED) instanceof Throwable handled ? handled : null;
        if (failure != null && outcome == null) {
            outcome = outcomeOf(failure);
        }
        if (status == SWITCHING_PROTOCOLS && !isMapped()) {
            pattern = mappings.ofSocket(servletRequest);
        }
        if (handler != null && pattern == null) {
            pattern = GatewayRoutes.ofMvc(servletRequest::getAttribute);
        }
        if (!listensToAsync && servletRequest.isAsyncStarted()) {
            listensToAsync = true;
            servletRequest.getAsyncContext().addListener(this);
        }
        return !listensToAsync;
    }

    void finish() {
        Outcome known = outcome;
        request.finish(this::name, known != null ? known : status >= SERVER_ERROR ? Outcome.UNNAMED : Outcome.SUCCESS);
    }

    @Override
    public void onComplete(AsyncEvent event) {
        afterAnError.remove(request);
        finish();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        outcome = Outcome.CANCELLED;
    }

    /** When a client has left, Tomcat may drop the request after this, with no dispatch and no {@link #onComplete}. */
    @Override
    public void onError(AsyncEvent event) {
        if (outcome == null && event.getThrowable() != null) {
            outcome = ClientDisconnects.outcomeOfReported(unwrap(event.getThrowable()));
        }
        try {
            afterAnError.add(request, this::finish);
        } catch (Throwable fault) {
            request.tracker().fault(fault);
        }
    }

    @Override
    public void onStartAsync(AsyncEvent event) {
        event.getAsyncContext().addListener(this);
    }

    private @Nullable AutoTimer name() {
        if (route != null) {
            return route;
        }
        boolean found = patternIfFound != null && status < CLIENT_ERROR;
        return routes.of(verb, handler, found ? patternIfFound : pattern, status);
    }

    /** A failure that the application has answered with less than a server error is none of the route's. */
    private @Nullable Outcome outcomeOf(Throwable failure) {
        Outcome named = ClientDisconnects.outcomeOf(unwrap(failure));
        return named == Outcome.CANCELLED || status >= SERVER_ERROR ? named : null;
    }

    /** The dispatcher wraps what a handler throws. */
    private static Throwable unwrap(Throwable thrown) {
        return thrown instanceof ServletException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }
}
