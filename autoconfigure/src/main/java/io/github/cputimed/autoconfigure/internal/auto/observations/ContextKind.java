package io.github.cputimed.autoconfigure.internal.auto.observations;

import java.util.Set;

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

    static ContextKind of(Class<?> context) {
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
