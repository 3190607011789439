package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Span;
import io.github.cputimed.internal.ledger.Stretch;
import io.github.cputimed.internal.ledger.Work;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Shows the call that a thread works for to Micrometer's context propagation, and through it to Reactor. */
@SuppressWarnings({
    "EmptyCatch", // Out of stack, even a call to say so would fail.
    "ThreadLocalUsage" // Applications in one JVM must not share them.
})
final class SpanAccessor implements ThreadLocalAccessor<Span> {

    /** With more than this on one thread, scopes are evidently being leaked, and the oldest is ended. */
    private static final int MAX_OPEN = 1024;

    private final Ledger ledger;
    private final String key;

    /** Each thread's open scopes, innermost last. An idle thread keeps only objects of the JDK's. */
    private final ThreadLocal<List<Scope>> scopes = ThreadLocal.withInitial(ArrayList::new);

    private static final class Scope {
        final @Nullable Span previous;
        Stretch stretch = Stretch.NONE;

        Scope(@Nullable Span previous) {
            this.previous = previous;
        }
    }

    private SpanAccessor(Ledger ledger) {
        this.ledger = ledger;
        this.key = "io.github.cputimed#"
                + Long.toHexString(ThreadLocalRandom.current().nextLong());
    }

    /** Returns the key under which a context holds this ledger's span. */
    static String register(Ledger ledger) {
        SpanAccessor accessor = new SpanAccessor(ledger);
        ContextRegistry.getInstance().registerThreadLocalAccessor(accessor);
        return accessor.key;
    }

    static void unregister(String key) {
        ContextRegistry.getInstance().removeThreadLocalAccessor(key);
    }

    @Override
    public Object key() {
        return key;
    }

    @Override
    public @Nullable Span getValue() {
        return ledger.currentSpan();
    }

    @Override
    public void setValue(Span span) {
        open(span);
    }

    /** A context without a span does not take a synchronous method's own thread away from it. */
    @Override
    public void setValue() {
        open(null);
    }

    @Override
    public void restore(Span previous) {
        close(previous);
    }

    @Override
    public void restore() {
        close(null);
    }

    private void open(@Nullable Span span) {
        try {
            List<Scope> open = scopes.get();
            if (open.size() == MAX_OPEN) {
                open.remove(0).stretch.close();
            }
            // Room comes first, so that no stretch begins that could not be ended.
            Scope scope = new Scope(ledger.currentSpan());
            open.add(scope);
            scope.stretch = span == null ? Stretch.beginUnrestored(ledger) : Stretch.begin(ledger, span, Work.RESTORED);
        } catch (VirtualMachineError ignored) {
        }
    }

    /** Ends the innermost scope that replaced this span, with any left open inside it, or else just the innermost. */
    private void close(@Nullable Span previous) {
        try {
            List<Scope> open = scopes.get();
            int index = open.size() - 1;
            while (index >= 0 && open.get(index).previous != previous) {
                index--;
            }
            int kept = index >= 0 ? index : Math.max(0, open.size() - 1);
            while (open.size() > kept) {
                open.get(open.size() - 1).stretch.close();
                open.remove(open.size() - 1);
            }
        } catch (VirtualMachineError ignored) {
        }
    }
}
