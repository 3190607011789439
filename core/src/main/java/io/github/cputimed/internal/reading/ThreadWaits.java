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

    /** The same for a busy thread that parks between calls, whose idle time can be taken off the one counter that it is in. */
    private static final long MOST_UNREAD_IF_PARKED = 1_000_000_000;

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
    /** The run queue and the collectors at their last reading, which may be later than the others'. */
    private long runQueue = WaitCounters.UNKNOWN;

    private WaitCounters.Count collections = WaitCounters.Count.NONE;

    private boolean parksBetweenCalls;
    private boolean isSkipping;

    /** The part of {@link #unread} since then. */
    private long unreadOfTheQueue;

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
        this.counters = counters.collectorStalls() ? new WatchedCounters(counters) : counters;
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

    void charged(long queued) {
        charged += queued;
    }

    void lostBetweenCalls(long lost) {
        unread += lost > NOTICEABLE ? lost : 0;
        unreadOfTheQueue += lost > NOTICEABLE && !isSkipping ? lost : 0;
    }

    /** Prepares for a call. Returns whether it read the counters. */
    boolean skip(long lost, boolean mayWait) {
        lostBetweenCalls(lost);
        WaitCounters.Reading from = last;
        if (from != null
                && (unread == 0 || (!mayWait && unread < (isIdleTimeKnown() ? MOST_UNREAD_IF_PARKED : MOST_UNREAD)))) {
            return false;
        }
        WaitCounters.Reading to = counters.read();
        if (from != null && unread >= MOST_UNREAD) {
            parksBetweenCalls = Math.abs(to.parked().nanos() - from.parked().nanos() - unread) < unread / 10;
        }
        readFrom(to);
        return true;
    }

    /** Prepares for a call that is likely to lose time only to other threads and the collector. */
    void skipBriefly() {
        if (runQueue >= 0) {
            readQueueFrom(counters.runQueue(), counters.collecting(collections));
            isSkipping = true;
        }
    }

    /** Says that all time lost between calls so far was before {@link #skipBriefly}. */
    void skipped() {
        isSkipping = false;
    }

    /** As {@link #explain}, but leaves the other counters unread if the run queue accounts for the loss. */
    void explainBriefly(long lost, Usage step) {
        long now = runQueue < 0 ? WaitCounters.UNKNOWN : counters.runQueue();
        long queued = now - runQueue - charged - unreadOfTheQueue;
        if (now >= 0 && lost - queued < NOTICEABLE) {
            step.add(Quantity.WAIT_PROCESSOR, Math.max(0, Math.min(lost, queued)));
            readQueueFrom(now, collections);
        } else {
            explain(lost, step);
        }
    }

    /** Adds the reasons for a step's lost time to it, as far as they can be told. */
    void explain(long lost, Usage step) {
        WaitCounters.Reading from = last;
        WaitCounters.Reading to = counters.read();
        if (from != null) {
            boolean knowsRunQueue = runQueue >= 0 && to.runQueue() >= 0;
            long queued = knowsRunQueue ? to.runQueue() - runQueue - charged - unreadOfTheQueue : 0;
            long doubt = isIdleTimeKnown() ? Math.min(unread, MILLISECOND + unread / 200) : unread;
            long left = lost - add(step, Quantity.WAIT_PROCESSOR, Math.max(0, Math.min(lost, queued)));
            left -= add(step, Quantity.WAIT_LOCK, blocked.take(from.blocked(), to.blocked(), doubt, left));
            left -= add(
                    step,
                    Quantity.WAIT_PARKED,
                    parked.take(from.parked(), to.parked(), isIdleTimeKnown() ? unread + doubt : unread, left));
            long stopped = collecting.take(collections, to.collecting(), unreadOfTheQueue, left);
            // Stopping all threads takes a little longer than the collector reports.
            left -= add(step, Quantity.WAIT_GC, left - stopped < stopped / 4 ? left : stopped);
            if (knowsRunQueue
                    && to.switches() > from.switches()
                    && from.parked().count() >= 0
                    && to.parked().count() >= 0) {
                long io = add(step, Quantity.WAIT_IO, Math.max(0, left - (isIdleTimeKnown() ? 2 * doubt : doubt)));
                if (counters.collectorStalls() && to.collecting().count() > collections.count()) {
                    step.add(Quantity.IO_OR_STALL, io);
                }
            }
        }
        step.add(Quantity.SEEN_ON_A_LOCK, seenOnALock.getAndSet(0));
        step.add(Quantity.SEEN_PARKED, seenParked.getAndSet(0));
        step.add(Quantity.SEEN_IN_NATIVE, seenInNative.getAndSet(0));
        readFrom(to);
    }

    private void readFrom(WaitCounters.Reading reading) {
        last = reading;
        unread = 0;
        readQueueFrom(reading.runQueue(), reading.collecting());
    }

    private boolean isIdleTimeKnown() {
        return parksBetweenCalls && unreadOfTheQueue == 0;
    }

    private void readQueueFrom(long reading, WaitCounters.Count pauses) {
        collections = pauses;
        runQueue = reading;
        unreadOfTheQueue = 0;
        charged = 0;
    }

    private static long add(Usage step, Quantity reason, long nanos) {
        step.add(reason, nanos);
        return nanos;
    }
}
