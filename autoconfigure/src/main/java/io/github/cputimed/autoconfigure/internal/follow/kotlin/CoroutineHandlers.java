package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.Map;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.Dispatchers;

/** Follows the coroutines that WebFlux starts for a request, as for a handler of a {@code coRouter}. */
public final class CoroutineHandlers {
    /** {@code CoWebFilter.COROUTINE_CONTEXT_ATTRIBUTE}: the context of those coroutines, and else they are unconfined. */
    private static final String CONTEXT = "org.springframework.web.server.CoWebFilter.context";

    private CoroutineHandlers() {}

    public static void follow(Map<String, Object> attributes, CallTracker tracker, Call request) {
        CoroutineContext context =
                attributes.get(CONTEXT) instanceof CoroutineContext given ? given : Dispatchers.getUnconfined();
        attributes.put(CONTEXT, CallContextElement.addTo(context, tracker, request));
    }

    /** Whether this thread is in a coroutine that was started without that context, as a router's own filter starts one. */
    public static boolean escaped(Map<String, Object> attributes) {
        return attributes.get(CONTEXT) instanceof CoroutineContext given
                && !CallContextElement.wasUsedIn(given)
                && StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getClassName().startsWith("kotlinx.coroutines.")));
    }
}
