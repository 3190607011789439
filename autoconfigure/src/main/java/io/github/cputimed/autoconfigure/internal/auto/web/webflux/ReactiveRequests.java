package io.github.cputimed.autoconfigure.internal.auto.web.webflux;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.web.GatewayRoutes;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestCall;
import io.github.cputimed.autoconfigure.internal.auto.web.RequestPart;
import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.CoroutineHandlers;
import io.github.cputimed.autoconfigure.internal.follow.reactor.Subscriptions;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.HttpHandler;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Opens a call for each request to WebFlux, around its error handling too, and gives the filters that mark its parts. */
public final class ReactiveRequests implements HttpHandlerDecoratorFactory {
    private static final int SERVER_ERROR = 500;
    private static final String ESCAPED =
            "A filter of a coRouter starts a coroutine that cannot be followed, so the route has no CPU time."
                    + " Use a CoWebFilter instead, or put @CpuTimed on the handler's suspend function.";

    private final AutoTimers timers;
    private final Routes routes;
    private volatile @Nullable Subscriptions subscriptions;

    /** One request, as the filters find it in Reactor's context. */
    private static final class Request extends RequestCall {
        final Subscriptions subscriptions;
        private final Routes routes;
        private final String verb;
        volatile @Nullable ServerWebExchange exchange;
        volatile @Nullable Call part;
        volatile @Nullable Throwable failure;

        Request(CallTracker tracker, Subscriptions subscriptions, Routes routes, String verb) {
            super(tracker);
            this.subscriptions = subscriptions;
            this.routes = routes;
            this.verb = verb;
        }

        @Override
        protected @Nullable AutoTimer likelyRoute() {
            return routes.mapped(verb, handler(), pattern());
        }

        @Nullable
        Object handler() {
            return attribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE);
        }

        /** WebFlux has turned a failure into a response by now. */
        void finish(ServerHttpResponse response, Outcome ending) {
            if (isFinished()) {
                return;
            }
            HttpStatusCode code = response.getStatusCode();
            int status = code == null ? 0 : code.value();
            Throwable thrown = failure;
            try {
                isOurs |= Routes.isOurEndpoint(handler());
                nameAs(routes.of(verb, handler(), pattern(), status));
            } catch (Throwable fault) {
                tracker.fault(fault);
            }
            boolean failed = ending == Outcome.SUCCESS && status >= SERVER_ERROR;
            tracker.finish(this, !failed ? ending : thrown == null ? Outcome.UNNAMED : Outcome.of(thrown));
            // The log keeps this until it is replayed.
            exchange = null;
            failure = null;
        }

        private @Nullable Object pattern() {
            Object pattern = attribute(HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE);
            return pattern != null ? pattern : GatewayRoutes.ofWebFlux(this::attribute);
        }

        private @Nullable Object attribute(String name) {
            ServerWebExchange known = exchange;
            return known == null ? null : known.getAttribute(name);
        }
    }

    public ReactiveRequests(AutoTimers timers) {
        this.timers = timers;
        this.routes = new Routes(timers);
    }

    @Override
    public HttpHandler apply(HttpHandler handler) {
        return (request, response) -> Mono.defer(() -> handle(handler, request, response));
    }

    public WebFilter outermost(int order) {
        return new Boundary(RequestPart.FILTERS, order);
    }

    public WebFilter beforeSecurity(int order) {
        return new Boundary(RequestPart.SECURITY, order);
    }

    public WebFilter afterSecurity(int order) {
        return new Boundary(RequestPart.FILTERS, order);
    }

    public WebFilter innermost(int order) {
        return new Boundary(null, order);
    }

    private Mono<Void> handle(HttpHandler handler, ServerHttpRequest http, ServerHttpResponse response) {
        TimingRuntime running = timers.running();
        if (running == null) {
            return handler.handle(http, response);
        }
        Subscriptions known = subscriptions;
        if (known == null) {
            known = running.async().subscriptions();
            subscriptions = known;
        }
        Request request = new Request(
                running.engine().tracker(), known, routes, http.getMethod().name());
        request.kind = timers.ofRequests;
        if (timers.keepsPaths()) {
            request.keepPath(http.getPath().value());
        }
        if (!request.tracker.openHere(request, null)) {
            return handler.handle(http, response);
        }
        Mono<Void> handling =
                Mono.defer(() -> handler.handle(http, response)).contextWrite(context -> context.put(this, request));
        return known.workingFor(request, null, handling, outcome -> request.finish(response, outcome));
    }

    private static void followCoroutines(Request request, ServerWebExchange exchange) {
        CallTracker tracker = request.tracker;
        CoroutineHandlers.follow(exchange.getAttributes(), tracker, request);
        exchange.getResponse().beforeCommit(() -> {
            try {
                Object handler = request.handler();
                if (handler != null
                        && handler.getClass().getName().contains("HandlerFilterFunction")
                        && CoroutineHandlers.escaped(exchange.getAttributes())) {
                    request.usage().leaveOutCpu(ESCAPED);
                }
            } catch (Throwable fault) {
                tracker.fault(fault);
            }
            return Mono.empty();
        });
    }

    /** A part lasts until the request reaches the next. What its filters do on the way back adds to its self figures. */
    private final class Boundary implements WebFilter, Ordered {
        private final @Nullable RequestPart next;
        private final int order;

        Boundary(@Nullable RequestPart next, int order) {
            this.next = next;
            this.order = order;
        }

        @Override
        public int getOrder() {
            return order;
        }

        @Override
        public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
            return Mono.deferContextual(context -> {
                Request request = context.getOrDefault(ReactiveRequests.this, null);
                Mono<Void> rest = chain.filter(exchange);
                try {
                    return request == null ? rest : cross(request, exchange, rest);
                } catch (Throwable fault) {
                    Objects.requireNonNull(request).tracker.fault(fault);
                    return rest;
                }
            });
        }

        private Mono<Void> cross(Request request, ServerWebExchange exchange, Mono<Void> rest) {
            CallTracker tracker = request.tracker;
            Call route = request;
            Call previous = request.part;
            Mono<Void> source = request.exchange == null ? rest.doOnError(failure -> request.failure = failure) : rest;
            request.exchange = exchange;
            tracker.noteTrace(route);
            if (next == null && OptionalLibraries.COROUTINE_BRIDGE) {
                followCoroutines(request, exchange);
            }
            if (previous != null) {
                tracker.finish(previous, Outcome.SUCCESS);
            }
            Series series = next == null ? null : routes.series(next);
            Call part = series == null ? null : tracker.open(series, route, null);
            request.part = part;
            return request.subscriptions.workingFor(
                    part != null ? part : route,
                    previous != null ? previous : route,
                    source,
                    part == null ? outcome -> {} : outcome -> tracker.finish(part, outcome));
        }
    }
}
