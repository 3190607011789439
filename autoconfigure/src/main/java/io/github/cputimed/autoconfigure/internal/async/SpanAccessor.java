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

    private final Ledger ledger;
    private final String key;

    /** How many scopes each thread has open. Scopes nest, so a restore ends the one at that depth. */
    private final ThreadLocal<int[]> depths = ThreadLocal.withInitial(() -> new int[1]);

    /** The stretches by depth. A scope that found no heap has none. An idle thread keeps only objects of the JDK's. */
    private final ThreadLocal<List<Stretch>> stretches = ThreadLocal.withInitial(ArrayList::new);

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
        restore();
    }

    @Override
    public void restore() {
        try {
            int[] depth = depths.get();
            depth[0] = Math.max(0, depth[0] - 1);
            List<Stretch> open = stretches.get();
            while (open.size() > depth[0]) {
                open.remove(open.size() - 1).close();
            }
        } catch (VirtualMachineError ignored) {
        }
    }

    private void open(@Nullable Span span) {
        try {
            int index = depths.get()[0]++;
            List<Stretch> open = stretches.get();
            // Room comes first, so that no stretch begins that could not be ended.
            while (open.size() <= index) {
                open.add(Stretch.NONE);
            }
            open.set(
                    index, span == null ? Stretch.beginUnrestored(ledger) : Stretch.begin(ledger, span, Work.RESTORED));
        } catch (VirtualMachineError ignored) {
        }
    }
}
