package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.DaemonThreads;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.OwnCpu;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entries that busy threads have left to be recorded, many in one go and on a thread of its own. That thread also keeps a
 * meter from taking the trace of one request for the calls of another.
 */
public final class BatchRecorder {
    /** Below this many calls a second, recording each at once costs a thousandth of a processor. */
    private static final int BUSY = 100;

    private static final int BATCH = 2_048;
    private static final int MOST = 16 * BATCH;
    private static final long PERIOD = 200_000_000;
    private static final long ROUND = 5_000_000_000L;
    private static final long LONGEST_FLUSH = 2_000_000_000;

    private final AtomicReference<@Nullable DeferredEntry> queue = new AtomicReference<>();
    private final LongAdder calls = new LongAdder();
    private final AtomicLong flushesAsked = new AtomicLong();
    private final Consumer<DeferredEntry> recording;
    private final OwnCpu ownCpu;
    private final Warnings warnings;

    private volatile long flushesDone;
    private volatile @Nullable Thread thread;
    private volatile boolean on;
    private volatile boolean closed;
    private volatile int round;
    private boolean wasBusy;
    private long tickedAt = System.nanoTime();

    BatchRecorder(Consumer<DeferredEntry> recording, OwnCpu ownCpu, Warnings warnings) {
        this.recording = recording;
        this.ownCpu = ownCpu;
        this.warnings = warnings;
    }

    /** Whether the application is busy. */
    boolean isOn() {
        return on;
    }

    /** It changes every few seconds. */
    int round() {
        return round;
    }

    /** Counts a call that could have been left here. */
    void count() {
        calls.increment();
    }

    /** Finds out whether the application is busy. Without a tick every second or so, it never is. */
    public synchronized void tick() {
        long now = System.nanoTime();
        boolean isBusy = calls.sumThenReset() * 1e9 >= (double) BUSY * (now - tickedAt);
        // A single burst is over before batches could help it.
        boolean staysBusy = !closed && isBusy && wasBusy;
        wasBusy = isBusy;
        tickedAt = now;
        round = (int) (now / ROUND);
        if (staysBusy && thread == null) {
            Thread created = DaemonThreads.create("cputimed-recorder", this::run);
            created.start();
            thread = created;
        }
        // Only now, since a flush waits for no entry while there is no thread.
        on = staysBusy;
        LockSupport.unpark(thread);
    }

    /** From now on each call is recorded at once. */
    public synchronized void close() {
        closed = true;
        on = false;
        LockSupport.unpark(thread);
    }

    /** Takes a list of entries, unless the application is no longer busy or the recording lags too far. */
    boolean offer(DeferredEntry newest) {
        int count = 1;
        DeferredEntry oldest = newest;
        for (; oldest.earlier != null; count++) {
            oldest = oldest.earlier;
        }
        while (true) {
            DeferredEntry head = queue.get();
            int before = head == null ? 0 : head.count;
            if (!on || before >= MOST) {
                oldest.earlier = null;
                return false;
            }
            oldest.earlier = head;
            newest.count = before + count;
            if (queue.compareAndSet(head, newest)) {
                if (before < BATCH && before + count >= BATCH) {
                    LockSupport.unpark(thread);
                }
                return true;
            }
        }
    }

    boolean wasEverOn() {
        return thread != null;
    }

    /** Returns once all that was offered before is recorded. It gives up on a meter that hangs. */
    void flush() {
        Thread recorder = thread;
        if (recorder == null || recorder == Thread.currentThread()) {
            return;
        }
        long flush = flushesAsked.incrementAndGet();
        LockSupport.unpark(recorder);
        long start = System.nanoTime();
        while (flushesDone < flush && recorder.isAlive() && System.nanoTime() - start < LONGEST_FLUSH) {
            LockSupport.parkNanos(100_000);
        }
        if (!recorder.isAlive()) {
            drain();
        }
    }

    private void run() {
        OwnCpu.OfAThread spent = ownCpu.ofThisThread();
        while (!closed && !Thread.currentThread().isInterrupted()) {
            long before = System.nanoTime();
            boolean wasOn = on;
            if (flushesAsked.get() == flushesDone) {
                LockSupport.parkNanos(wasOn ? PERIOD : Long.MAX_VALUE);
            }
            boolean restedInFull = System.nanoTime() - before >= PERIOD;
            long flush = flushesAsked.get();
            if (drain() == 0 && restedInFull && wasOn) {
                on = false;
            }
            spent.report();
            flushesDone = flush;
        }
        close();
        drain();
    }

    private int drain() {
        DeferredEntry entries = queue.getAndSet(null);
        if (entries == null) {
            return 0;
        }
        calls.add(entries.count);
        try {
            recording.accept(entries);
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return entries.count;
    }
}
