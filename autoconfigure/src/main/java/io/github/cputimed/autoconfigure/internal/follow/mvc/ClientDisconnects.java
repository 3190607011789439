package io.github.cputimed.autoconfigure.internal.follow.mvc;

import io.github.cputimed.internal.timers.Outcome;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells a client that has left, or a time-out, from a failure of the application's. */
public final class ClientDisconnects {
    /** Tomcat's, Jetty's and Spring's own. A mere "broken pipe" could as well come from an outgoing call. */
    private static final Set<String> NAMES = Set.of(
            "org.apache.catalina.connector.ClientAbortException",
            "org.eclipse.jetty.io.EofException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException",
            "org.springframework.web.context.request.async.AsyncRequestTimeoutException");

    private static final int MOST_CAUSES = 8;

    private ClientDisconnects() {}

    public static Outcome outcomeOf(@Nullable Throwable failure) {
        Throwable cause = failure;
        for (int i = 0;
                cause != null
                        && i < MOST_CAUSES
                        && !cause.getClass().getName().startsWith("org.springframework.web.client.");
                i++, cause = cause.getCause()) {
            if (NAMES.contains(cause.getClass().getName())) {
                return Outcome.CANCELLED;
            }
        }
        return Outcome.of(failure);
    }

    /** For what the container reports of an asynchronous request, where any failure of I/O is the connection's. */
    public static Outcome outcomeOfReported(@Nullable Throwable failure) {
        return failure instanceof IOException ? Outcome.CANCELLED : outcomeOf(failure);
    }
}
