package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.DaemonThreads;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.OwnCpu;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The calls outside the sample, which a thread of its own records many at a time, while its caches are warm. That thread has no
 * trace, so no meter takes the trace of one request for the calls of another. It ends when there is nothing to record.
 */
public final class RecordingQueue {
    private static final int BATCH = 2_048;
    private static final int MOST = 16 * BATCH;
    private static final long DELAY_MILLIS = 500;
    private static final long LONGEST_FLUSH_MILLIS = 2_000;

    private final AtomicReference<@Nullable FinishedCall> newest = new AtomicReference<>();
    private final ScheduledThreadPoolExecutor recorder;
    private final Warnings warnings;
    private final Runnable drain = this::drain;
    private OwnCpu.@Nullable OfAThread spent;
    private volatile boolean isDraining;

    /** The first argument is run on each thread that it starts. */
    RecordingQueue(Runnable prepareThread, OwnCpu ownCpu, Warnings warnings) {
        this.warnings = warnings;
        recorder = new ScheduledThreadPoolExecutor(
                1,
                work -> DaemonThreads.create("cputimed-recorder", () -> {
                    prepareThread.run();
                    spent = ownCpu.ofThisThread();
                    work.run();
                }));
        recorder.setKeepAliveTime(10, TimeUnit.SECONDS);
        recorder.allowCoreThreadTimeOut(true);
    }

    /** Takes the call with copies of its usage, unless recording lags too far or has been shut down. */
    boolean offer(FinishedCall call) {
        call.total = call.total.copy();
        call.self = call.self.copy();
        FinishedCall before;
        do {
            before = newest.get();
            call.earlier = before;
            call.queued = before == null ? 1 : before.queued + 1;
            if (call.queued > MOST || recorder.isShutdown() || (call.queued % BATCH == 1 && !StackHeadroom.isLeft())) {
                return false;
            }
        } while (!newest.compareAndSet(before, call));
        if (call.queued % BATCH == 1 && submit(before == null ? DELAY_MILLIS : 0) == null) {
            drain();
        }
        return true;
    }

    /** Returns once all that was offered before is recorded. It gives up on a meter that hangs. */
    public void flush() {
        Future<?> drained = newest.get() == null && !isDraining ? null : submit(0);
        try {
            if (drained != null) {
                drained.get(LONGEST_FLUSH_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException fault) {
            warnings.fault(fault);
        }
    }

    /** Records what is left. From then on each call is recorded at once. */
    public void close() {
        flush();
        recorder.shutdown();
    }

    /** Null after the shutdown, and where no thread can be started. */
    private @Nullable Future<?> submit(long delayMillis) {
        try {
            return recorder.schedule(drain, delayMillis, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException | OutOfMemoryError refused) {
            return null;
        }
    }

    private void drain() {
        isDraining = true;
        for (FinishedCall call = newest.getAndSet(null); call != null; call = call.earlier) {
            try {
                call.record();
            } catch (Throwable fault) {
                warnings.fault(fault);
            }
        }
        isDraining = false;
        if (spent != null) {
            spent.report();
        }
    }
}
