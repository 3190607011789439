package io.github.cputimed.internal.reading;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What another thread has seen one thread doing. Each look stands for the time since the look before. */
final class Sightings {
    private static final List<String> LOCKS =
            List.of("java.util.concurrent.locks.Reentrant", "java.util.concurrent.locks.StampedLock");

    private long blocked;
    private long onALock;
    private long parked;
    private long inNativeCode;
    private long running;

    /** Lets the watched thread pass without the lock. */
    private volatile boolean any;

    /** Only a parked thread's blocker tells a lock from a future. */
    synchronized void add(Thread.State state, @Nullable Object blocker, boolean isInNativeCode, long nanos) {
        if (state == Thread.State.BLOCKED) {
            blocked += nanos;
        } else if (state == Thread.State.RUNNABLE) {
            inNativeCode += isInNativeCode ? nanos : 0;
            running += isInNativeCode ? 0 : nanos;
        } else if (blocker != null && LOCKS.stream().anyMatch(blocker.getClass().getName()::startsWith)) {
            onALock += nanos;
        } else {
            parked += nanos;
        }
        any = true;
    }

    /** Divides lost time by the sightings, less those that the step's CPU time accounts for. */
    void explain(long lost, long cpu, Usage step) {
        if (!any) {
            return;
        }
        synchronized (this) {
            long queued = Math.max(0, running - cpu);
            long io = Math.max(0, inNativeCode - Math.max(0, cpu - running));
            long all = blocked + onALock + parked + io + queued;
            double scale = (double) lost / Math.max(1, all);
            step.add(Quantity.WAIT_LOCK, (long) (blocked * scale));
            step.add(Quantity.WAIT_PARKED, (long) ((onALock + parked) * scale));
            step.add(Quantity.WAIT_IO, (long) (io * scale));
            step.add(Quantity.WAIT_PROCESSOR, (long) (queued * scale));
        }
    }

    boolean hasAny() {
        return any;
    }

    void moveTo(Usage step) {
        if (any) {
            synchronized (this) {
                step.add(Quantity.SEEN_ON_A_LOCK, onALock);
                step.add(Quantity.SEEN_PARKED, parked);
                step.add(Quantity.SEEN_IN_NATIVE, inNativeCode);
                blocked = onALock = parked = inNativeCode = running = 0;
                any = false;
            }
        }
    }
}
