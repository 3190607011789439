package io.github.cputimed.autoconfigure.internal.follow.propagation;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Shows the call that a thread works for to Micrometer's context propagation, and through it to Reactor. */
@SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share them.
public final class CallThreadLocalAccessor implements ThreadLocalAccessor<Call> {

    /** With more than this on one thread, scopes are evidently being leaked, and the oldest is ended. */
    private static final int MAX_OPEN = 1024;

    private final CallTracker tracker;
    private final String key;

    /** Each thread's open scopes, innermost last. An idle thread keeps only objects of the JDK's. */
    private final ThreadLocal<List<Scope>> scopes = ThreadLocal.withInitial(ArrayList::new);

    private static final class Scope {
        final @Nullable Call previous;

        @Nullable
        Turn turn;

        Scope(@Nullable Call previous) {
            this.previous = previous;
        }
    }

    private CallThreadLocalAccessor(CallTracker tracker) {
        this.tracker = tracker;
        this.key = "io.github.cputimed#"
                + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    /** Returns the key under which a context holds this application's call. */
    public static String register(CallTracker tracker) {
        CallThreadLocalAccessor accessor = new CallThreadLocalAccessor(tracker);
        ContextRegistry.getInstance().registerThreadLocalAccessor(accessor);
        return accessor.key;
    }

    public static void unregister(String key) {
        ContextRegistry.getInstance().removeThreadLocalAccessor(key);
    }

    @Override
    public Object key() {
        return key;
    }

    @Override
    public @Nullable Call getValue() {
        return tracker.current();
    }

    @Override
    public void setValue(Call call) {
        open(call);
    }

    /** A context without a call does not take a synchronous method's own thread away from it. */
    @Override
    public void setValue() {
        open(null);
    }

    @Override
    public void restore(Call previous) {
        close(previous);
    }

    @Override
    public void restore() {
        close(null);
    }

    private void open(@Nullable Call call) {
        try {
            List<Scope> open = scopes.get();
            if (open.size() == MAX_OPEN) {
                tracker.endTurn(open.remove(0).turn);
            }
            // Room comes first, so that no turn begins that could not be ended.
            Scope scope = new Scope(tracker.current());
            open.add(scope);
            scope.turn = call == null ? tracker.beginUnrestored() : tracker.beginTurn(call, Turn.Kind.RESTORED);
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }

    /** Ends the innermost scope that replaced this call, with any left open inside it, or else just the innermost. */
    private void close(@Nullable Call previous) {
        try {
            List<Scope> open = scopes.get();
            int index = open.size() - 1;
            while (index >= 0 && open.get(index).previous != previous) {
                index--;
            }
            int kept = index >= 0 ? index : Math.max(0, open.size() - 1);
            while (open.size() > kept) {
                tracker.endTurn(open.get(open.size() - 1).turn);
                open.remove(open.size() - 1);
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }
}
