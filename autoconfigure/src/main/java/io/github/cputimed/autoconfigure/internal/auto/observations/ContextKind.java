package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.micrometer.observation.Observation;
import java.util.Set;
import org.springframework.util.ClassUtils;

/** What the class of an observation's context says of it. */
enum ContextKind {
    /** A request to the server, which its route counts. */
    SERVLET_REQUEST,
    REACTIVE_REQUEST,
    /** Spring Security observes each half of its filter chain and each decision, and datasource-micrometer what we time ourselves. */
    PLUMBING,
    LETTUCE,
    AUTHENTICATION,
    OTHER;

    private static final Set<String> REQUESTS = Set.of("ServerRequestObservationContext", "JerseyContext");

    // Every secured request has these, and a constant takes no lookup.
    private static final Class<?> SERVLET =
            find("org.springframework.http.server.observation.ServerRequestObservationContext");
    private static final Class<?> CHAIN =
            find("org.springframework.security.web.ObservationFilterChainDecorator$FilterChainObservationContext");
    private static final Class<?> DECISION =
            find("org.springframework.security.authorization.AuthorizationObservationContext");
    private static final Class<?> LOGIN =
            find("org.springframework.security.authentication.AuthenticationObservationContext");

    static ContextKind of(Observation.Context context) {
        Class<?> type = context.getClass();
        if (type == CHAIN || type == DECISION) {
            return PLUMBING;
        }
        return type == SERVLET
                ? SERVLET_REQUEST
                : type == LOGIN ? AUTHENTICATION : type == Observation.Context.class ? OTHER : byName(type);
    }

    private static Class<?> find(String name) {
        return OptionalLibraries.has(name)
                ? ClassUtils.resolveClassName(name, ContextKind.class.getClassLoader())
                : Void.class;
    }

    private static ContextKind byName(Class<?> context) {
        if (context.getName().startsWith("org.springframework.security.")) {
            return context.getSimpleName().startsWith("Authentication") ? AUTHENTICATION : PLUMBING;
        }
        if (context.getName().startsWith("net.ttddyy.observation.")) {
            return PLUMBING;
        }
        if (context.getSimpleName().equals("LettuceObservationContext")) {
            return LETTUCE;
        }
        if (!REQUESTS.contains(context.getSimpleName())) {
            return OTHER;
        }
        return context.getPackageName().contains(".reactive.") ? REACTIVE_REQUEST : SERVLET_REQUEST;
    }
}
