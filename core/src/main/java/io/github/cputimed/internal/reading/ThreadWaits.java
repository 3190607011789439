package io.github.cputimed.internal.reading;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Tells why one thread was off the CPU. The counters grow only while it waits, so they are read only after a step that lost time.
 * They overlap, so the run queue is served first, and I/O is what is left. Outside the sample they are not read at all.
 */
final class ThreadWaits {
    /** Less than this is noise of the clocks. */
    static final long NOTICEABLE = 25_000;

    /** Waiting between calls is in the counters too. Past this much they are read, even for a call that never waits. */
    private static final long MOST_UNREAD = 20_000_000;

    private static final long MILLISECOND = 1_000_000;

    private final WaitCounters counters;
    private final boolean isVirtual;
    private final Sightings seen = new Sightings();
    private final Balance blocked = new Balance();
    private final Balance parked = new Balance();
    private final Balance collecting = new Balance();
    private WaitCounters.@Nullable Reading last;
    private WaitCounters.Count collections = WaitCounters.Count.NONE;

    /** Time lost since the last reading that is none of the next step's. */
    private long unread;

    /** Time in the run queue that has been charged already. */
    private long charged;

    /** Odd during a reading. That is native code, and one sighting of it would make many allocation stalls look like I/O. */
    private final AtomicInteger readings = new AtomicInteger();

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

    ThreadWaits(WaitCounters counters, boolean isVirtual) {
        this.counters = counters;
        this.isVirtual = isVirtual;
    }

    /** Another thread calls this now and then, when the thread's step has lasted so long. */
    void look(Thread thread, long sinceLastLook, long step) {
        Thread.State state = thread.getState();
        boolean isRunnable = state == Thread.State.RUNNABLE;
        if (isVirtual || (isRunnable && step < MILLISECOND && !counters.collectorStalls())) {
            return;
        }
        int before = readings.get();
        boolean isInNativeCode = isRunnable && counters.isInNativeCode(thread);
        if (before % 2 == 0 && readings.get() == before) {
            seen.add(state, LockSupport.getBlocker(thread), isInNativeCode, sinceLastLook);
        }
    }

    void charged(long queued) {
        charged += queued;
    }

    /** For time that is lost between calls, or in a step outside the sample. */
    void passOver(long lost) {
        unread += lost > NOTICEABLE ? lost : 0;
    }

    /** Leaves these collections out of the steps to come. */
    @SuppressWarnings("ReferenceEquality") // Mostly it is the same, and need not be read.
    void passOver(WaitCounters.Count known) {
        if (known != collections && known.count() > collections.count()) {
            collections = known;
        }
    }

    private void passOverCollections() {
        collections = counters.collecting(collections);
    }

    /** Prepares for steps that are read in full. Returns whether it read the counters. */
    boolean prepare(boolean mayWait) {
        if (last != null && (unread == 0 || (!mayWait && unread < MOST_UNREAD))) {
            return false;
        }
        passOverCollections();
        var unused = read();
        return true;
    }

    /** Adds the reasons for a step's lost time to it, as far as the counters tell them. */
    void explain(long lost, Usage step) {
        WaitCounters.Reading from = last;
        WaitCounters.Count collectionsBefore = collections;
        long doubt = unread;
        long notOurs = charged + doubt;
        WaitCounters.Reading to = read();
        passOverCollections();
        if (from != null) {
            boolean knowsRunQueue = from.runQueue() >= 0 && to.runQueue() >= 0;
            long queued = knowsRunQueue ? to.runQueue() - from.runQueue() - notOurs : 0;
            long left = lost - add(step, Quantity.WAIT_PROCESSOR, Math.max(0, Math.min(lost, queued)));
            left -= add(step, Quantity.WAIT_LOCK, blocked.take(from.blocked(), to.blocked(), doubt, left));
            left -= add(step, Quantity.WAIT_PARKED, parked.take(from.parked(), to.parked(), doubt, left));
            left -= addCollections(step, collectionsBefore, doubt, left);
            if (knowsRunQueue
                    && to.switches() > from.switches()
                    && from.parked().count() >= 0
                    && to.parked().count() >= 0) {
                long io = add(step, Quantity.WAIT_IO, Math.max(0, left - doubt));
                if (counters.collectorStalls() && collections.count() > collectionsBefore.count()) {
                    step.add(Quantity.IO_OR_STALL, io);
                }
            }
        }
        seen.moveTo(step);
    }

    /** Whether {@link #explainByLooks} could find anything. */
    boolean mayKnowOf(long lost) {
        return lost > MILLISECOND / 2 || seen.hasAny();
    }

    /** As {@link #explain}, outside the sample: by the collections, and by what the thread was seen doing. */
    void explainByLooks(long wall, long cpu, long lost, Usage step) {
        WaitCounters.Count collectionsBefore = collections;
        if (lost > MILLISECOND / 2) {
            passOverCollections();
        }
        long left = lost - addCollections(step, collectionsBefore, 0, lost);
        if (left >= MILLISECOND && left > wall / 10) {
            seen.explain(left, cpu, step);
        }
        seen.moveTo(step);
    }

    private long addCollections(Usage step, WaitCounters.Count before, long doubt, long most) {
        long stopped = collecting.take(before, collections, doubt, most);
        // Stopping all threads takes a little longer than the collector reports.
        return add(step, Quantity.WAIT_GC, most - stopped < stopped / 4 ? most : stopped);
    }

    private WaitCounters.Reading read() {
        int odd = readings.get() | 1;
        readings.set(odd);
        WaitCounters.Reading reading = counters.read();
        readings.set(odd + 1);
        last = reading;
        unread = 0;
        charged = 0;
        return reading;
    }

    private static long add(Usage step, Quantity reason, long nanos) {
        step.add(reason, nanos);
        return nanos;
    }
}
