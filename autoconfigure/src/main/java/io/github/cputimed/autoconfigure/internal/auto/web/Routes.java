package io.github.cputimed.autoconfigure.internal.auto.web;

import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimer;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.TimerId;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.web.method.HandlerMethod;

/** Names the timers of requests. Only the application's own mappings give names, so a client cannot create any. */
public final class Routes {

    private static final String CLASS = "route";
    private static final TimerId STATIC = fixed("static resources");
    public static final TimerId ACTUATOR = fixed("actuator");
    private static final TimerId UNKNOWN_PATH = fixed("unknown path");
    private static final TimerId UNKNOWN_VERB = fixed("unknown verb");
    private static final TimerId NO_ROUTE = fixed("no route");
    private static final Set<String> VERBS =
            Set.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE");
    private static final int MAX_PATTERNS = 10_000;
    private static final int NOT_FOUND = 404;
    private static final int METHOD_NOT_ALLOWED = 405;

    private enum Handlers {
        MAPPED,
        STATIC,
        ACTUATOR,
        /** For these Spring MVC may give the client's path as the pattern. */
        BY_URL
    }

    private final AutoTimers timers;
    public final Part filters = new TimedPart(RequestPart.FILTERS);
    public final Part security = new TimedPart(RequestPart.SECURITY);
    public final Part body = new TimedPart(RequestPart.BODY);

    /** By pattern. */
    private final Map<Object, Known> known = new ConcurrentHashMap<>();

    /** One route of a pattern. Its handler is given by its method or class, and it has no timer where that is excluded. */
    private record Known(
            String verb,
            @Nullable Object handler,
            @Nullable AutoTimer timer,
            @Nullable Known next) {}

    private final Map<Class<?>, Handlers> kinds = new ConcurrentHashMap<>();

    public Routes(AutoTimers timers) {
        this.timers = timers;
    }

    /** Null for one that is excluded or switched off. */
    @Nullable
    public Series series(RequestPart part) {
        return (part == RequestPart.FILTERS ? filters : part == RequestPart.SECURITY ? security : body).series();
    }

    /** Null unless the request has a route of the application's that is not excluded. That is its name whatever the response. */
    @Nullable
    public AutoTimer mapped(String verb, @Nullable Object handler, @Nullable Object pattern) {
        Known route = find(verb, handler, pattern);
        return route == null ? null : route.timer;
    }

    /** Null where the handler is excluded. */
    @Nullable
    public AutoTimer of(String verb, @Nullable Object handler, @Nullable Object pattern, int status) {
        Known route = find(verb, handler, pattern);
        return route == null ? timers.get(unmapped(verb, handler, status)) : route.timer;
    }

    private @Nullable Known find(String verb, @Nullable Object handler, @Nullable Object pattern) {
        if (pattern == null) {
            return null;
        }
        Object key = handler instanceof HandlerMethod method
                ? method.getMethod()
                : handler == null ? null : handler.getClass();
        Known first = known.get(pattern);
        for (Known route = first; route != null; route = route.next) {
            if (Objects.equals(route.handler, key) && route.verb.equals(verb)) {
                return route;
            }
        }
        Handlers kind = handler == null ? Handlers.MAPPED : kindOf(handler);
        if (kind == Handlers.STATIC || kind == Handlers.ACTUATOR || !VERBS.contains(verb)) {
            return null;
        }
        AutoTimer timer = timers.get(
                new TimerId(CLASS, verb, verb + " " + (pattern.toString().isEmpty() ? "/" : pattern)));
        // Of two threads that race here, one finds its route anew the next time.
        Known route = new Known(verb, key, isExcluded(handler) ? null : timer, first);
        if (known.size() < MAX_PATTERNS) {
            known.put(pattern, route);
        }
        return route;
    }

    private TimerId unmapped(String verb, @Nullable Object handler, int status) {
        Handlers kind = handler == null ? null : kindOf(handler);
        if (kind == Handlers.ACTUATOR) {
            return ACTUATOR;
        }
        if (!VERBS.contains(verb) || status == METHOD_NOT_ALLOWED) {
            return UNKNOWN_VERB;
        }
        return status == NOT_FOUND ? UNKNOWN_PATH : kind == Handlers.STATIC ? STATIC : NO_ROUTE;
    }

    /** The actuator's handlers say only in words which endpoint they serve. */
    public static boolean isOurEndpoint(@Nullable Object handler) {
        return handler instanceof HandlerMethod method
                && isOfTheActuator(method)
                && method.toString().contains("'cputimed");
    }

    private static boolean isOfTheActuator(HandlerMethod method) {
        String owner = method.getBeanType().getName();
        return owner.startsWith("org.springframework.boot.") && owner.contains(".actuate.");
    }

    public boolean isMappedByUrl(Object handler) {
        return !(handler instanceof HandlerMethod) && kindOf(handler) == Handlers.BY_URL;
    }

    private boolean isExcluded(@Nullable Object handler) {
        return handler instanceof HandlerMethod method
                && timers.excludesAny()
                && timers.get(new TimerId(
                                method.getBeanType().getName(),
                                method.getMethod().getName(),
                                ""))
                        .isExcluded();
    }

    private Handlers kindOf(Object handler) {
        if (handler instanceof HandlerMethod method) {
            return isOfTheActuator(method) ? Handlers.ACTUATOR : Handlers.MAPPED;
        }
        return OverflowSafe.computeIfAbsent(kinds, handler.getClass(), Routes::kindOf);
    }

    public static Set<String> simpleNamesOf(Class<?> start) {
        Set<String> names = new HashSet<>();
        ClassUtils.getAllInterfacesForClassAsSet(start).forEach(type -> names.add(type.getSimpleName()));
        for (Class<?> type = start; type != null; type = type.getSuperclass()) {
            names.add(type.getSimpleName());
        }
        return names;
    }

    /** By simple names, which the two stacks share or nearly so. */
    private static Handlers kindOf(Class<?> handler) {
        Set<String> names = simpleNamesOf(handler);
        if (names.contains("ResourceHttpRequestHandler")
                || names.contains("DefaultServletHttpRequestHandler")
                || names.contains("ResourceWebHandler")
                || names.contains("ResourceHandlerFunction")) {
            return Handlers.STATIC;
        }
        return names.contains("HandlerFunction") ? Handlers.MAPPED : Handlers.BY_URL;
    }

    private static TimerId fixed(String name) {
        return new TimerId(CLASS, TimerId.NONE, name);
    }

    private final class TimedPart implements Part {
        private final RequestPart part;

        /** Threads that race on it find the same value. */
        private @Nullable AutoTimer timer;

        TimedPart(RequestPart part) {
            this.part = part;
        }

        @Override
        public @Nullable Series series() {
            if (timer == null) {
                timer = timers.get(part.id);
            }
            return timer.series(null);
        }
    }
}
