package io.github.cputimed.internal.ledger;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link CallStack}.
 *
 * <p>A thread holds its stack weakly, and only through the JDK's own classes. Whoever has a call open holds it strongly.
 * So a pool thread that outlives the application keeps neither the ledger nor its class loader alive, and a stack of
 * sections that nobody can close any more disappears.
 */
final class ThreadStacks {

    private final Ledger ledger;

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable WeakReference<CallStack>> stacks = new ThreadLocal<>();

    ThreadStacks(Ledger ledger) {
        this.ledger = ledger;
    }

    CallStack current() {
        CallStack stack = existing();
        if (stack == null) {
            stack = CallStack.create(ledger);
            stacks.set(new WeakReference<>(stack));
        }
        return stack;
    }

    @Nullable
    CallStack existing() {
        WeakReference<CallStack> reference = stacks.get();
        return reference == null ? null : reference.get();
    }
}
