package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import kotlin.coroutines.AbstractCoroutineContextElement;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.ThreadContextElement;
import org.jspecify.annotations.Nullable;

/** Makes a thread work for a call while it runs a coroutine. A nested timed function's element replaces its caller's. */
public final class CallContextElement extends AbstractCoroutineContextElement
        implements ThreadContextElement<@Nullable Turn> {

    private static final CoroutineContext.Key<CallContextElement> KEY = new CoroutineContext.Key<>() {};

    private final CallTracker tracker;
    private final Call call;
    private volatile boolean used;

    private CallContextElement(CallTracker tracker, Call call) {
        super(KEY);
        this.tracker = tracker;
        this.call = call;
    }

    static CoroutineContext addTo(CoroutineContext context, CallTracker tracker, Call call) {
        return context.plus(new CallContextElement(tracker, call));
    }

    static boolean wasUsedIn(CoroutineContext context) {
        CallContextElement element = context.get(KEY);
        return element != null && element.used;
    }

    @Override
    public @Nullable Turn updateThreadContext(CoroutineContext context) {
        used = true;
        return tracker.beginTurn(call, Turn.Kind.COMPLETION);
    }

    @Override
    public void restoreThreadContext(CoroutineContext context, @Nullable Turn turn) {
        tracker.endTurn(turn);
    }
}
