package io.github.cputimed.autoconfigure.internal.auto.web.servlet;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestEvent;
import jakarta.servlet.ServletRequestListener;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;

/** Opens a call for each request to a servlet container, and gives the filters that take it through its parts. */
public final class ServletRequests {
    private final AutoTimers timers;
    private final Routes routes;
    private final ServletMappings mappings;
    private final ErrorPages errorPages = new ErrorPages();
    private final WaitingRequests afterAnError = new WaitingRequests();
    /** Applications in one JVM must not share a request's call. */
    public final String attribute =
            ServletRequests.class.getName() + "." + Integer.toHexString(System.identityHashCode(this));

    private record Rest(ServletRequest request, ServletResponse response, FilterChain chain) {
        static final TimedCode<Rest, Exception> RUN = rest -> {
            rest.chain.doFilter(rest.request, rest.response);
            return null;
        };
    }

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

    public ServletRequestListener listener() {
        return new ServletRequestListener() {
            @Override
            public void requestDestroyed(ServletRequestEvent event) {
                ServletCall call = errorPages.awaitsTheEndOfARequest() ? callOf(event.getServletRequest()) : null;
                if (call != null) {
                    try {
                        errorPages.requestDestroyed(call.request);
                    } catch (Throwable fault) {
                        call.request.tracker().fault(fault);
                    }
                }
            }
        };
    }

    public Filter outermost() {
        return this::dispatch;
    }

    public Filter beforeSecurity() {
        return entering(RequestPart.SECURITY);
    }

    public Filter afterSecurity() {
        return entering(RequestPart.FILTERS);
    }

    public Filter innermost() {
        return entering(null);
    }

    public void during(HttpServletRequest request, BiConsumer<ServletCall, Dispatch> step) {
        ServletCall call = callOf(request);
        Dispatch dispatch = call == null ? null : call.dispatch;
        if (call != null && dispatch != null) {
            try {
                step.accept(call, dispatch);
            } catch (Throwable fault) {
                call.request.tracker().fault(fault);
            }
        }
    }

    private @Nullable ServletCall callOf(ServletRequest request) {
        return request.getAttribute(attribute) instanceof ServletCall call ? call : null;
    }

    private @Nullable ServletCall open(ServletRequest request) {
        ServletCall call = callOf(request);
        if (call == null && request instanceof HttpServletRequest http) {
            RequestCall opened = RequestCall.open(timers);
            if (opened != null) {
                call = new ServletCall(opened, routes, mappings, afterAnError, String.valueOf(http.getMethod()));
                request.setAttribute(attribute, call);
            }
        }
        return call;
    }

    private void dispatch(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        DispatcherType type = request.getDispatcherType();
        ServletCall call = type == DispatcherType.ASYNC ? callOf(request) : open(request);
        if (call == null
                || call.dispatch != null
                || !(request instanceof HttpServletRequest asked)
                || !(response instanceof HttpServletResponse http)) {
            chain.doFilter(request, response);
            return;
        }
        CallTracker tracker = call.request.tracker();
        Dispatch dispatch = new Dispatch(tracker, timers, routes);
        try {
            if (type == DispatcherType.ERROR) {
                errorPages.arrived(call.request);
            }
            call.beforeDispatch(asked, type);
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
        call.dispatch = dispatch;
        ServletCall dispatched = call;
        try {
            tracker.workFor(
                    call.request.call(),
                    Turn.Kind.OWN,
                    (Rest rest) -> run(dispatched, dispatch, type, rest),
                    new Rest(asked, http, chain));
        } catch (Exception thrown) {
            throw ServletRequests.<ServletException>asItIs(thrown);
        } finally {
            call.dispatch = null;
        }
    }

    /** It ends the request within its turn, so that the turn's figures need no handing over. */
    private @Nullable Object run(ServletCall call, Dispatch dispatch, DispatcherType type, Rest rest) throws Exception {
        HttpServletRequest request = (HttpServletRequest) rest.request;
        HttpServletResponse response = (HttpServletResponse) rest.response;
        Throwable failure = null;
        try {
            dispatch.parts.run(RequestPart.FILTERS, Rest.RUN, rest);
            return null;
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            try {
                if (call.afterDispatch(request, response, failure)
                        && (type == DispatcherType.ERROR || !errorPages.await(call, request, response, failure))) {
                    call.finish();
                }
            } catch (Throwable fault) {
                call.request.tracker().fault(fault);
            }
        }
    }

    private Filter entering(@Nullable RequestPart part) {
        return (request, response, chain) -> {
            ServletCall call = callOf(request);
            Dispatch dispatch = call == null ? null : call.dispatch;
            if (call == null || dispatch == null) {
                chain.doFilter(request, response);
                return;
            }
            call.request.tracker().noteTrace(call.request.call());
            try {
                dispatch.parts.run(
                        part,
                        (Rest rest) -> {
                            try {
                                return Rest.RUN.run(rest);
                            } finally {
                                dispatch.endBody();
                            }
                        },
                        new Rest(request, response, chain));
            } catch (Exception thrown) {
                throw ServletRequests.<ServletException>asItIs(thrown);
            }
        };
    }

    /** A filter may throw what it does not declare, and that too must pass unchanged. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <E extends Throwable> E asItIs(Throwable thrown) throws E {
        throw (E) thrown;
    }
}
