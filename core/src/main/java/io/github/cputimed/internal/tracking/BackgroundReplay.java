package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.OwnCpu;
import io.github.cputimed.internal.replay.FinishedCall;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.stats.Batch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Replays the logs that were handed over, many in a row while that code and its data are in the caches. It does so twice a second and
 * before anything is read, on a thread that ends when there is nothing to do. That thread has no trace, so no meter takes the trace of
 * one request for the calls of another.
 */
public final class BackgroundReplay {
    private static final long PERIOD_MILLIS = 500;
    private static final int IDLE_PERIODS = 20;

    /** A reader gives up on a meter that hangs. What it has missed is there for the next. */
    private static final long LONGEST_FLUSH = 2_000_000_000;

    private final LogQueue queue = new LogQueue();
    private final TimedThreads threads;
    private final Replays replays;
    private final Calibration calibration;
    private final Executor starter;
    private final Warnings warnings;
    // Both are made while there is stack for linking them.
    @SuppressWarnings("UnnecessaryLambda")
    private final Supplier<@Nullable String> noTrace = () -> null;

    private final Runnable loop = this::loop;
    private volatile boolean isClosed;

    // This object's monitor guards these three.
    private boolean isRunning;
    private long asked;
    private long answered;

    public BackgroundReplay(
            Calibration calibration,
            Replays replays,
            Executor starter,
            Supplier<@Nullable String> traceIds,
            Warnings warnings) {
        this.calibration = calibration;
        this.replays = replays;
        this.starter = starter;
        this.warnings = warnings;
        threads = new TimedThreads(
                new TimedThread.Context(calibration, replays, this::offer, traceIds, noTrace, warnings));
    }

    public TimedThreads threads() {
        return threads;
    }

    /** Returns once every call that had ended is recorded, even one inside a call that is still open. */
    public void flush() {
        TimedThread own = threads.existing();
        if ((own == null || own.isReady()) && calibration.sampling.hasBegun() && !awaitARound()) {
            round(true);
        }
    }

    /** From now on each thread replays its own log. What they have handed over is recorded when this returns. */
    public void close() {
        isClosed = true;
        flush();
        if (!queue.isEmpty()) {
            round(false);
        }
    }

    /** A writer that finds the queue full replays its own log, which slows it down and lets the replay grow with the cores. */
    private boolean offer(Log log) {
        int length = log.length();
        if (isClosed || (queue.isEmpty() && !StackHeadroom.isLeft()) || !queue.add(log)) {
            return false;
        }
        if (LogQueue.needsNotice(log, length)) {
            wake();
        }
        if (isClosed) {
            round(false);
        }
        return true;
    }

    /** Returns whether there is a thread. Without one, logs wait for a reader or fill the queue. */
    private synchronized boolean wake() {
        if (!isRunning) {
            try {
                starter.execute(loop);
                isRunning = true;
            } catch (RejectedExecutionException | OutOfMemoryError noThread) {
                return false;
            }
        } else if (asked > answered || queue.hasABatch()) {
            notifyAll();
        }
        return true;
    }

    private synchronized boolean awaitARound() {
        long ticket = ++asked;
        if (!wake()) {
            return false;
        }
        try {
            for (long end = System.nanoTime() + LONGEST_FLUSH; answered < ticket && end - System.nanoTime() > 0; ) {
                TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        return true;
    }

    private void loop() {
        OwnCpu.OfAThread spent = calibration.ownCpu.ofThisThread();
        for (int idle = 0; ; ) {
            long ticket;
            boolean forAReader;
            synchronized (this) {
                if (asked == answered && (isClosed || idle > IDLE_PERIODS) && queue.isEmpty()) {
                    isRunning = false;
                    return;
                }
                pause();
                ticket = asked;
                forAReader = asked > answered;
            }
            idle = queue.isEmpty() ? idle + 1 : 0;
            try {
                round(forAReader);
                spent.report();
            } catch (Throwable fault) {
                warnings.fault(fault);
            }
            synchronized (this) {
                answered = ticket;
                notifyAll();
            }
        }
    }

    @SuppressWarnings("WaitNotInLoop") // Waking early only replays early.
    private void pause() {
        try {
            if (asked == answered && !queue.hasABatch()) {
                wait(PERIOD_MILLIS);
            }
        } catch (InterruptedException ignored) {
            // The logs must be replayed all the same.
        }
    }

    /** A log is in the queue before its thread lets go of it, so looking at the threads first misses none. */
    private void round(boolean withOpenLogs) {
        TimedThread own = threads.current();
        for (TimedThread thread : withOpenLogs ? threads.all() : List.<TimedThread>of()) {
            Log log = thread.logIfAny();
            if (log != null) {
                replays.catchUp(log);
                own.recordFrom(log);
            }
        }
        Batch batch = new Batch();
        try {
            replayTheQueue(own, batch);
        } finally {
            own.finish(batch);
        }
        if (withOpenLogs) {
            awaitOthers();
        }
    }

    private void replayTheQueue(TimedThread own, Batch batch) {
        Replay reused = null;
        for (Log log : queue.takeAll()) {
            FinishedCall calls;
            synchronized (log) {
                if (log.replay == null) {
                    reused = reused != null ? reused : new Replay(replays.context(), log);
                    reused.moveTo(log);
                }
                Replay replay = log.replay instanceof Replay begun ? begun : Objects.requireNonNull(reused);
                replay.run();
                replay.rewind();
                log.replay = null;
                calls = replay.take();
            }
            own.record(calls, noTrace, batch);
        }
    }

    /** Calls that a thread has taken from its log to record are in neither the log nor the meters. */
    private void awaitOthers() {
        Map<TimedThread, Integer> recording = new HashMap<>();
        for (TimedThread thread : threads.all()) {
            int batches = thread.batches();
            if (batches % 2 != 0) {
                recording.put(thread, batches);
            }
        }
        long end = System.nanoTime() + LONGEST_FLUSH / 2;
        recording.forEach((thread, batches) -> {
            while (thread.batches() == batches && end - System.nanoTime() > 0) {
                LockSupport.parkNanos(100_000);
            }
        });
    }
}
