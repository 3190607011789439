package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.kept.Repeats;
import io.github.cputimed.internal.kept.SlowCalls;
import io.github.cputimed.internal.reading.Calibration;
import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link CallStack}.
 *
 * <p>A thread holds its stack weakly, and only through the JDK's own classes. Whoever has a call open holds it strongly.
 * So a pool thread that outlives the application keeps neither the ledger nor its class loader alive, and a stack of
 * sections that nobody can close any more disappears.
 */
public final class ThreadStacks {
    private final CallStack.Context context;
    private final Watcher watcher;
    private final Roster roster = new Roster();

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable WeakReference<CallStack>> stacks = new ThreadLocal<>();

    public ThreadStacks(
            Calibration calibration,
            SlowCalls slowCalls,
            Repeats repeats,
            Supplier<@Nullable String> traceIds,
            Warnings warnings) {
        context = new CallStack.Context(
                calibration, slowCalls, repeats, traceIds, new Batches(this::recordNow, calibration.ownCpu, warnings));
        watcher = new Watcher(roster, calibration.clocks(), slowCalls, warnings);
    }

    public Watcher watcher() {
        return watcher;
    }

    public Batches batches() {
        return context.batches();
    }

    /** Records every call that has ended, also those that a busy thread still holds. */
    public void flush() {
        if (batches().wasEverOn()) {
            roster.forEachBusy(stack -> {
                HeldEntry refused = stack.guesses.handOn();
                if (refused != null) {
                    recordNow(refused);
                }
            });
            batches().flush();
        }
    }

    private void recordNow(HeldEntry entries) {
        current().recorder.recordNow(entries);
    }

    public Roster roster() {
        return roster;
    }

    public CallStack current() {
        CallStack stack = existing();
        if (stack == null) {
            stack = CallStack.create(context);
            WeakReference<CallStack> reference = new WeakReference<>(stack);
            stack.isOnTheRoster = roster.add(reference);
            stacks.set(reference);
        }
        return stack;
    }

    public @Nullable CallStack existing() {
        WeakReference<CallStack> reference = stacks.get();
        return reference == null ? null : reference.get();
    }
}
