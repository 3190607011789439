package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.web.GatewayRoutes;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.autoconfigure.internal.follow.mvc.ClientDisconnects;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.OpenSection;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** One request to a servlet container, through all its dispatches. */
public final class ServletCall extends RequestCall implements AsyncListener {
    private static final int SWITCHING_PROTOCOLS = 101;
    private static final int CLIENT_ERROR = 400;
    private static final int SERVER_ERROR = 500;

    /** It is {@code DispatcherServlet.EXCEPTION_ATTRIBUTE}, which an application without Spring MVC lacks. */
    private static final String HANDLED = "org.springframework.web.servlet.DispatcherServlet.EXCEPTION";

    private static final boolean JERSEY = OptionalLibraries.has("org.glassfish.jersey.server.ResourceConfig");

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

    /** Whether its own handler has returned in this dispatch. Then no failure need be looked for, which is dear where there is none. */
    private boolean hasReturned;

    private volatile @Nullable Outcome known;

    /** Of the dispatch that is running. */
    @Nullable
    Dispatch dispatch;

    ServletCall(
            CallTracker tracker, Routes routes, ServletMappings mappings, WaitingRequests afterAnError, String verb) {
        super(tracker);
        this.routes = routes;
        this.mappings = mappings;
        this.afterAnError = afterAnError;
        this.verb = verb;
    }

    void beforeDispatch(HttpServletRequest servletRequest, DispatcherType type) {
        if (type == DispatcherType.REQUEST) {

            servletPath = JERSEY && servletRequest.getPathInfo() != null ? servletRequest.getServletPath() : "";
            String ofServlet = mappings.ofServlet(servletRequest);
            if (ofServlet != null) {
                mappedTo(null, ofServlet);
            }
        } else {
            hasReturned = false;
            afterAnError.remove(this);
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
        route = mapped;
        CallTimer timer = mapped == null ? null : mapped.timerIfEnabled();
        if (mapped != null && timer != null) {
            placeAs(timer);
            if (dispatch != null && dispatch.frame instanceof OpenSection request) {
                tracker.routed(request, mapped.latestSeries());
            }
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

    /** Says that a handler has returned with no view, which could forward to another. */
    public void answeredBy(Object returning) {
        hasReturned = returning == handler;
    }

    /** Null unless this thread is in one of its dispatches. */
    public @Nullable Dispatch dispatchHere() {
        Dispatch running = dispatch;
        return running != null && running.thread == Thread.currentThread() ? running : null;
    }

    @Override
    protected @Nullable AutoTimer likelyRoute() {
        return route;
    }

    /** What its views are grouped by. */
    public Object viewsKey() {
        return route != null && pattern != null ? pattern : "";
    }

    /** Returns whether the request is over for certain. One that has failed may yet get an error page. */
    boolean afterDispatch(HttpServletRequest servletRequest, HttpServletResponse response, @Nullable Throwable thrown) {
        status = thrown != null ? SERVER_ERROR : response.getStatus();
        Throwable failure = thrown != null
                ? thrown
                : !(hasReturned && status < CLIENT_ERROR)
                                && servletRequest.getAttribute(HANDLED) instanceof Throwable handled
                        ? handled
                        : null;
        if (failure != null && known == null) {
            known = outcomeOf(failure);
        }
        if (status == SWITCHING_PROTOCOLS && !isMapped()) {
            pattern = mappings.ofSocket(servletRequest);
        }
        if (handler != null && pattern == null) {
            pattern = GatewayRoutes.ofMvc(servletRequest::getAttribute);
        }
        return status < CLIENT_ERROR && !listensToAsync && !servletRequest.isAsyncStarted();
    }

    /** Returns whether the request is asynchronous, and so is over when the container says so. */
    boolean listenIfAsync(HttpServletRequest servletRequest) {
        if (!listensToAsync && servletRequest.isAsyncStarted()) {
            listensToAsync = true;
            servletRequest.getAsyncContext().addListener(this);
        }
        return listensToAsync;
    }

    /** Names it, and returns how it ended. */
    Outcome conclude() {
        try {
            nameAs(isFinished() ? null : name());
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
        Outcome reported = known;
        return reported != null ? reported : status >= SERVER_ERROR ? Outcome.UNNAMED : Outcome.SUCCESS;
    }

    /** For one that has outlived its first dispatch. */
    void finish() {
        tracker.finish(this, conclude());
    }

    @Override
    public void onComplete(AsyncEvent event) {
        afterAnError.remove(this);
        finish();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        known = Outcome.CANCELLED;
    }

    /** When a client has left, Tomcat may drop the request after this, with no dispatch and no {@link #onComplete}. */
    @Override
    public void onError(AsyncEvent event) {
        if (known == null && event.getThrowable() != null) {
            known = ClientDisconnects.outcomeOfReported(unwrap(event.getThrowable()));
        }
        try {
            afterAnError.add(this, this::finish);
        } catch (Throwable fault) {
            tracker.fault(fault);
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
