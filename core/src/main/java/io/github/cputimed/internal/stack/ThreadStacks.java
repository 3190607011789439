package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCallLog;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link CallStack}.
 *
 * <p>A thread holds its stack weakly, and only through the JDK's own classes. Whoever has a call open holds it strongly.
 * So a pool thread that outlives the application keeps neither the engine nor its class loader alive, and a stack of
 * sections that nobody can close any more disappears.
 */
public final class ThreadStacks {
    private final CallStack.Context context;
    private final OpenCallWatcher watcher;
    private final ThreadRegistry registry = new ThreadRegistry();

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable WeakReference<CallStack>> stacks = new ThreadLocal<>();

    public ThreadStacks(
            Calibration calibration,
            SlowCallLog slowCalls,
            RepeatedStatements repeats,
            Supplier<@Nullable String> traceIds,
            Warnings warnings) {
        context = new CallStack.Context(
                calibration,
                slowCalls,
                repeats,
                traceIds,
                new BatchRecorder(this::recordNow, calibration.ownCpu, warnings));
        watcher = new OpenCallWatcher(registry, calibration.clocks(), slowCalls, warnings);
    }

    public OpenCallWatcher watcher() {
        return watcher;
    }

    public BatchRecorder batches() {
        return context.batches();
    }

    /** Records every call that has ended, also those that a busy thread still holds. */
    public void flush() {
        if (batches().wasEverOn()) {
            registry.forEachBusy(stack -> {
                DeferredEntry refused = stack.guesses.handOn();
                if (refused != null) {
                    recordNow(refused);
                }
            });
            batches().flush();
        }
    }

    private void recordNow(DeferredEntry entries) {
        current().recorder.recordNow(entries);
    }

    public ThreadRegistry registry() {
        return registry;
    }

    public CallStack current() {
        CallStack stack = existing();
        if (stack == null) {
            stack = CallStack.create(context);
            WeakReference<CallStack> reference = new WeakReference<>(stack);
            stack.isOnTheRegistry = registry.add(reference);
            stacks.set(reference);
        }
        return stack;
    }

    public @Nullable CallStack existing() {
        WeakReference<CallStack> reference = stacks.get();
        return reference == null ? null : reference.get();
    }
}
