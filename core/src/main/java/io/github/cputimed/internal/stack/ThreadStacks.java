package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCallLog;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds each thread's {@link CallStack}, which lasts as long as the thread does. A thread holds its stack weakly, and only through
 * the JDK's own classes. So a pool thread that outlives the application keeps neither the engine nor its class loader alive.
 */
public final class ThreadStacks {
    private static final int FEWEST_TO_PRUNE = 256;

    private final Calibration calibration;
    private final Recorder.Context context;
    private final Set<CallStack> all = ConcurrentHashMap.newKeySet();
    private volatile int pruneAt = FEWEST_TO_PRUNE;

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable WeakReference<CallStack>> stacks = new ThreadLocal<>();

    public ThreadStacks(
            Calibration calibration,
            SlowCallLog slowCalls,
            RepeatedStatements repeats,
            Supplier<@Nullable String> traceIds,
            Warnings warnings) {
        this.calibration = calibration;
        RecordingQueue queue = new RecordingQueue(() -> current().recorder.isBusy = true, calibration.ownCpu, warnings);
        context = new Recorder.Context(
                calibration.unmeasured(), slowCalls, repeats, slowCalls.isOn() ? traceIds : () -> null, queue);
    }

    public RecordingQueue queue() {
        return context.queue();
    }

    /** That of this thread's log lines. Null where no slow call could need it. */
    public @Nullable String traceId() {
        return context.traceIds().get();
    }

    public CallStack current() {
        CallStack stack = existing();
        if (stack == null) {
            if (all.size() >= pruneAt) {
                // So that no other thread prunes meanwhile.
                pruneAt *= 2;
                prune();
            }
            stack = new CallStack(calibration, new Recorder(context));
            all.add(stack);
            stacks.set(new WeakReference<>(stack));
        }
        return stack;
    }

    public @Nullable CallStack existing() {
        WeakReference<CallStack> reference = stacks.get();
        return reference == null ? null : reference.get();
    }

    /** For another thread to look at. */
    Iterable<CallStack> all() {
        return all;
    }

    /** Forgets the threads that have ended. */
    void prune() {
        for (Iterator<CallStack> each = all.iterator(); each.hasNext(); ) {
            if (!each.next().thread.isAlive()) {
                each.remove();
            }
        }
        pruneAt = Math.max(FEWEST_TO_PRUNE, 2 * all.size());
    }
}
