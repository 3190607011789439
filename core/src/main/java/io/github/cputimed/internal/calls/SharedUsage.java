package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.RunningUsage;
import io.github.cputimed.internal.reading.Usage;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What threads have used in their turns for one call. */
public final class SharedUsage {
    private final Usage total = new Usage();
    private @Nullable Usage keptSelf;
    private long workedFor;
    private boolean closed;

    /** The threads that are working for it. Most calls never have one. */
    private @Nullable Set<RunningUsage> running;

    /** Takes in a turn that lasted so long. */
    public synchronized void add(Usage used, long wall) {
        if (!closed) {
            total.add(used);
            workedFor += wall;
        }
    }

    public synchronized void add(Quantity quantity, long amount) {
        total.add(quantity, amount);
    }

    /** Leaves everything but wall time out of the call's total. */
    public synchronized void leaveOutCpu(String reason) {
        total.leaveOut(~0, reason);
    }

    /** As above, where the reason is told in another way. */
    public synchronized void leaveOutCpu() {
        total.leaveOut(~0);
    }

    /** A copy of its total so far. */
    public synchronized Usage soFar() {
        Usage copy = total.copy();
        if (running != null) {
            running.forEach(thread -> thread.peekInto(copy));
        }
        return copy;
    }

    /** For how long threads have worked for the call, up to this wall time. */
    public synchronized long workedForUntil(long now) {
        return workedFor
                + (running == null
                        ? 0
                        : running.stream()
                                .mapToLong(thread -> now - thread.beganAt())
                                .sum());
    }

    /** Keeps self usage for a call that has no series yet. */
    public synchronized void keepSelf(Usage self) {
        keptSelf = keptSelf == null ? new Usage() : keptSelf;
        keptSelf.add(self);
    }

    public synchronized @Nullable Usage takeKeptSelf() {
        Usage kept = keptSelf;
        keptSelf = null;
        return kept;
    }

    /** A task that wakes its joiner has not yet returned, so what running threads have used so far is read from outside. */
    synchronized void close(Usage sum) {
        closed = true;
        if (running != null) {
            for (RunningUsage thread : running) {
                thread.peekInto(total);
            }
            running = null;
        }
        sum.add(total);
    }

    synchronized boolean join(RunningUsage thread) {
        running = running == null && !closed ? new HashSet<>(2) : running;
        return running != null && running.add(thread);
    }

    synchronized void leave(RunningUsage thread, long now) {
        if (running != null && running.remove(thread)) {
            add(thread, now - thread.beganAt());
        }
    }
}
