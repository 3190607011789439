package io.github.cputimed.internal.reading;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Tells why one thread was off the CPU. The counters grow only while it waits, so they are read only after a step that lost
 * time. They overlap, so the run queue is served first, and I/O is what is left.
 */
final class ThreadWaits {
    /** Less than this is noise of the clocks. */
    static final long NOTICEABLE = 25_000;
    /** Waiting between calls is in the counters too. Past this much they are read, even for a call that never waits. */
    private static final long MOST_UNREAD = 20_000_000;

    private static final long MILLISECOND = 1_000_000;
    private static final List<String> LOCKS =
            List.of("java.util.concurrent.locks.Reentrant", "java.util.concurrent.locks.StampedLock");

    private final WaitCounters counters;
    private final Balance blocked = new Balance();
    private final Balance parked = new Balance();
    private final Balance collecting = new Balance();
    private WaitCounters.@Nullable Reading last;
    /** Time lost between calls since the last reading. */
    private long unread;
    /** Time in the run queue that has been charged already. */
    private long charged;

    private final AtomicInteger seenOnALock = new AtomicInteger();
    private final AtomicInteger seenParked = new AtomicInteger();
    private final AtomicLong seenInNative = new AtomicLong();

    /** A counter of whole milliseconds says little of a shorter wait, so a step may borrow one, to be right in the sum. */
    private static final class Balance {
        long nanos;

        long take(WaitCounters.Count from, WaitCounters.Count to, long notOurs, long most) {
            if (from.count() < 0 || to.count() <= from.count()) {
                return 0;
            }
            nanos += Math.max(0, to.nanos() - from.nanos()) - notOurs;
            long taken = Math.max(0, Math.min(most, nanos + (notOurs == 0 ? MILLISECOND : 0)));
            nanos = notOurs > 0 ? 0 : Math.max(-MILLISECOND, Math.min(MILLISECOND, nanos - taken));
            return taken;
        }
    }

    ThreadWaits(WaitCounters counters) {
        this.counters = counters;
    }

    /** Another thread calls this now and then. Only a parked thread's blocker tells a lock from a future. */
    void look(Thread thread, long sinceLastLook) {
        Thread.State state = thread.getState();
        if (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING) {
            Object blocker = LockSupport.getBlocker(thread);
            boolean isLock = blocker != null
                    && LOCKS.stream().anyMatch(blocker.getClass().getName()::startsWith);
            (isLock ? seenOnALock : seenParked).incrementAndGet();
        } else if (state == Thread.State.RUNNABLE && counters.collectorStalls() && counters.isInNativeCode(thread)) {
            seenInNative.addAndGet(sinceLastLook);
        }
    }

    void charged(long runQueue) {
        charged += runQueue;
    }

    void lostBetweenCalls(long lost) {
        unread += lost > NOTICEABLE ? lost : 0;
    }

    /** Prepares for a call. Returns whether it read the counters. */
    boolean skip(long lost, boolean mayWait) {
        lostBetweenCalls(lost);
        if (last != null && (unread == 0 || (!mayWait && unread < MOST_UNREAD))) {
            return false;
        }
        last = counters.read();
        unread = 0;
        charged = 0;
        return true;
    }

    /** Adds the reasons for a step's lost time to it, as far as they can be told. */
    void explain(long lost, Usage step) {
        WaitCounters.Reading from = last;
        WaitCounters.Reading to = counters.read();
        last = to;
        if (from != null) {
            boolean knowsRunQueue = from.runQueue() >= 0 && to.runQueue() >= 0;
            long runQueue = knowsRunQueue ? to.runQueue() - from.runQueue() - charged - unread : 0;
            long left = lost - add(step, Quantity.WAIT_PROCESSOR, Math.max(0, Math.min(lost, runQueue)));
            left -= add(step, Quantity.WAIT_LOCK, blocked.take(from.blocked(), to.blocked(), unread, left));
            left -= add(step, Quantity.WAIT_PARKED, parked.take(from.parked(), to.parked(), unread, left));
            long stopped = collecting.take(from.collecting(), to.collecting(), unread, left);
            // Stopping all threads takes a little longer than the collector reports.
            left -= add(step, Quantity.WAIT_GC, left - stopped < stopped / 4 ? left : stopped);
            if (knowsRunQueue
                    && to.switches() > from.switches()
                    && from.parked().count() >= 0
                    && to.parked().count() >= 0) {
                long io = add(step, Quantity.WAIT_IO, Math.max(0, left - unread));
                if (counters.collectorStalls()
                        && to.collecting().count() > from.collecting().count()) {
                    step.add(Quantity.IO_OR_STALL, io);
                }
            }
        }
        step.add(Quantity.SEEN_ON_A_LOCK, seenOnALock.getAndSet(0));
        step.add(Quantity.SEEN_PARKED, seenParked.getAndSet(0));
        step.add(Quantity.SEEN_IN_NATIVE, seenInNative.getAndSet(0));
        unread = 0;
        charged = 0;
    }

    private static long add(Usage step, Quantity reason, long nanos) {
        step.add(reason, nanos);
        return nanos;
    }
}
