package io.github.cputimed.autoconfigure.internal.auto.observations;

import java.util.Set;

/** What the class of an observation's context says of it. */
enum ContextKind {
    /** A request to the server, which its route counts. */
    REQUEST,
    /** Spring Security observes each half of its filter chain, and each decision. */
    PLUMBING,
    OTHER;

    private static final Set<String> REQUESTS = Set.of("ServerRequestObservationContext", "JerseyContext");

    static ContextKind of(Class<?> context) {
        if (context.getName().startsWith("org.springframework.security.")) {
            return context.getSimpleName().startsWith("Authentication") ? OTHER : PLUMBING;
        }
        return REQUESTS.contains(context.getSimpleName()) ? REQUEST : OTHER;
    }
}
