package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Span;
import io.github.cputimed.internal.ledger.Stretch;
import io.github.cputimed.internal.ledger.Work;
import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Shows the call that a thread works for to Micrometer's context propagation, and through it to Reactor. */
final class SpanAccessor implements ThreadLocalAccessor<Span> {

    private final Ledger ledger;
    private final String key;

    /** Scopes nest, so each restore ends the latest stretch. An idle thread keeps only an empty JDK collection. */
    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share them.
    private final ThreadLocal<Deque<Stretch>> stretches = ThreadLocal.withInitial(() -> new ArrayDeque<>(4));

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
        stretches.get().push(Stretch.begin(ledger, span, Work.RESTORED));
    }

    /** A context without a span does not take a synchronous method's own thread away from it. */
    @Override
    public void setValue() {
        stretches.get().push(Stretch.beginUnrestored(ledger));
    }

    @Override
    public void restore(Span previous) {
        restore();
    }

    @Override
    public void restore() {
        Stretch latest = stretches.get().poll();
        if (latest != null) {
            latest.close();
        }
    }
}
