package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.OpenFrames;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.OpenSection;
import io.github.cputimed.internal.writer.Turn;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/**
 * Opens a call for each request to a servlet container, and gives the filters that take it through its parts. A request that is over
 * after one dispatch never leaves its thread's log. Only another becomes an attribute of the request, for its later dispatches.
 */
public final class ServletRequests {
    private final AutoTimers timers;
    private final Routes routes;
    private final ServletMappings mappings;
    private final ErrorPages errorPages = new ErrorPages();
    private final WaitingRequests afterAnError = new WaitingRequests();

    /** Applications in one JVM must not share a request's call. */
    private final String attribute =
            ServletRequests.class.getName() + "." + Integer.toHexString(System.identityHashCode(this));

    /** Null before the first request. */
    private @Nullable OpenFrames frames;

    private volatile BiConsumer<ServletCall, HttpServletRequest> lateMapping = (call, request) -> {};

    public ServletRequests(AutoTimers timers, ApplicationContext context) {
        this.mappings = new ServletMappings(context);
        this.timers = timers;
        this.routes = new Routes(timers);
    }

    /** Ends the requests whose error page or completion never came. It is to be called about once a second. */
    public void sweep() {
        errorPages.sweep();
        afterAnError.sweep();
    }

    /** Ends the failed requests whose client may have its answer. */
    public void beforeReading() {
        errorPages.endTheCommitted();
    }

    /** For a request that has no route at its end, as when a filter has passed it to a thread that is not followed. */
    public void mapLateWith(BiConsumer<ServletCall, HttpServletRequest> mapping) {
        lateMapping = mapping;
    }

    public Filter outermost() {
        return this::dispatch;
    }

    public Filter beforeSecurity() {
        return entering(routes.security);
    }

    public Filter afterSecurity() {
        return entering(routes.filters);
    }

    public Filter innermost() {
        return entering(null);
    }

    /** The request that this thread is working for. */
    public @Nullable ServletCall current() {
        OpenFrames known = frames;
        return known == null ? null : known.innermost(ServletCall.class);
    }

    private void dispatch(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        DispatcherType type = request.getDispatcherType();
        ServletCall call = request instanceof HttpServletRequest http && response instanceof HttpServletResponse
                ? begin(http, type)
                : null;
        Dispatch dispatch = call == null ? null : call.dispatch;
        if (call == null || dispatch == null) {
            chain.doFilter(request, response);
            return;
        }
        Throwable failure = null;
        try {
            var unused = dispatch.enter(routes.filters);
            chain.doFilter(request, response);
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            call.dispatch = null;
            dispatch.frame.left = true;
            try {
                end(call, dispatch.frame, (HttpServletRequest) request, (HttpServletResponse) response, type, failure);
            } catch (Throwable fault) {
                if (dispatch.frame instanceof OpenSection section) {
                    section.failedToClose = true;
                }
                if (!(fault instanceof VirtualMachineError)) {
                    call.tracker.fault(fault);
                }
            }
        }
    }

    /** Null where there is nothing to end. */
    private @Nullable ServletCall begin(HttpServletRequest request, DispatcherType type) {
        ServletCall call =
                type != DispatcherType.REQUEST && request.getAttribute(attribute) instanceof ServletCall earlier
                        ? earlier
                        : null;
        CallTracker tracker = call != null ? call.tracker : timers.tracker();
        if (tracker == null) {
            return null;
        }
        try {
            if (frames == null) {
                frames = tracker.frames();
            }
            Frame frame;
            if (call != null) {
                if (type == DispatcherType.ERROR) {
                    errorPages.arrived(call);
                }
                frame = call.dispatch != null ? null : tracker.beginTurn(call, Turn.Kind.TASK);
            } else if (type == DispatcherType.REQUEST || (type == DispatcherType.ERROR && current() == null)) {
                call = new ServletCall(tracker, routes, mappings, afterAnError, String.valueOf(request.getMethod()));
                if (timers.keepsPaths()) {
                    call.keepPath(String.valueOf(request.getRequestURI()));
                }
                frame = tracker.openUnnamed(timers.ofRequests, call);
            } else {
                return null;
            }
            if (frame == null) {
                return null;
            }
            call.dispatch = new Dispatch(frame, tracker, timers, routes);
            call.beforeDispatch(request, type);
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
        return call;
    }

    private void end(
            ServletCall call,
            Frame frame,
            HttpServletRequest request,
            HttpServletResponse response,
            DispatcherType type,
            @Nullable Throwable failure) {
        if (type == DispatcherType.REQUEST && !call.isMapped()) {
            lateMapping.accept(call, request);
        }
        boolean isOver = call.afterDispatch(request, response, failure);
        if (frame instanceof OpenSection section) {
            call.tracker.closeSection(section, isOver ? call.conclude() : null);
            if (isOver) {
                return;
            }
            request.setAttribute(attribute, call);
        } else {
            call.tracker.endTurn((Turn) frame);
        }
        if (!call.listenIfAsync(request)
                && (type == DispatcherType.ERROR || !errorPages.await(call, request, response, failure))) {
            call.finish();
        }
    }

    private Filter entering(@Nullable Part part) {
        return (request, response, chain) -> {
            ServletCall call = current();
            Dispatch dispatch = call == null ? null : call.dispatchHere();
            if (call == null || dispatch == null) {
                chain.doFilter(request, response);
                return;
            }
            call.tracker.noteTrace(call);
            Part outer = dispatch.enter(part);
            try {
                chain.doFilter(request, response);
            } finally {
                try {
                    var unused = dispatch.enter(outer);
                } catch (VirtualMachineError ignored) {
                    // What is still open ends with the dispatch.
                }
            }
        };
    }
}
