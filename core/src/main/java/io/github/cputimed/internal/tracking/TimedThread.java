package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.replay.FinishedCall;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Batch;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.LogWriter;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One thread's writer, and what becomes of its log: the thread hands it over, or replays it itself where that cannot wait. */
public final class TimedThread extends LogWriter {
    /** The length, of about a thousand entries, at which the thread replays its log although a call is still open. */
    private static final int FULL = 2_048;

    /** A log grows so long only while the stack or the heap is too full to replay it. */
    private static final int LONGEST = 16 * FULL;

    private static final int LONGEST_KEPT = 512;

    /** What the threads of one application share. {@code handOver} says whether it took the log. */
    record Context(
            Calibration calibration,
            Replays replays,
            Predicate<Log> handOver,
            Supplier<@Nullable String> traceIds,
            Supplier<@Nullable String> noTrace,
            Warnings warnings) {}

    final Replays replays;
    private final Context context;
    private final Predicate<Log> handOver;

    /** The calls of other threads that it has stopped working for, and that do not have that work yet. */
    private final List<SharedUsage> left = new ArrayList<>(0);

    /** Set while it runs the application's meters. Should those call timed code, that is not timed. */
    private boolean isRecording;

    /** Whether another thread may be waiting for something in the log. */
    private boolean isAwaited;

    /** Odd while it records calls that had ended before, which a reader must wait for. */
    private volatile int batches;

    private int stripe = (int) Thread.currentThread().getId();

    TimedThread(Context context) {
        super(context.calibration, context.replays.context().slowCalls().leastSlow());
        this.context = context;
        this.handOver = context.handOver;
        this.replays = context.replays;
    }

    /** Drops the frames whose end was missed. Returns false if nothing may begin. */
    boolean isReady() {
        if (isRecording) {
            return false;
        }
        dropDead();
        Log log = logIfAny();
        if (log != null && cannotWait(log)) {
            settle(log, false);
            return log.length() < LONGEST;
        }
        return true;
    }

    boolean isRecording() {
        return isRecording;
    }

    int batches() {
        return batches;
    }

    @Nullable
    String traceId() {
        return context.traceIds.get();
    }

    /** Null where nothing is to be ended. */
    @Nullable
    Frame enterIfReady(Series series) {
        return isReady() ? enter(series, null) : null;
    }

    @Nullable
    Frame enterUnlessItJoins(LateName name) {
        if (!isReady()) {
            return null;
        }
        Frame top = active();
        return top != null && top.name != null && name.joins((LateName) top.name) ? null : enter(name.kind, name);
    }

    /** Ends a frame, unless it is gone. */
    void end(Frame frame, int kind, @Nullable Outcome outcome) {
        if (end(frame, kind, outcome, Outcome.SUCCESS)) {
            settle();
        }
    }

    /** Says that a call has ended outside any frame, after so long. */
    void finished(Call call, long wall, boolean isKnownElsewhere) {
        isUrgent |= (call.isInFull && isWantedAtOnce(call.series(), call.isCaptured)) || wall > slow;
        isAwaited |= isKnownElsewhere;
        settle();
    }

    /** As {@link #finished}, for a call whose turn was set aside some time before. */
    void finishedAside(long wall) {
        isUrgent |= wall > slow;
        var unused = isReady();
    }

    /** Replays its log so far, which gives each open frame a call that other threads can work for. */
    void share() {
        boolean isShared = true;
        for (int i = 0; i < depth() && isShared; i++) {
            isShared = frameAt(i).call instanceof Call call
                    ? call.home != null && call.isLinked()
                    : frameAt(i) instanceof Turn;
        }
        if (isShared) {
            return;
        }
        Log log = log();
        String traceId = traceId();
        synchronized (log) {
            Replay replay = replays.of(log);
            replay.run();
            for (int i = 0; i < depth(); i++) {
                Frame frame = frameAt(i);
                Call call = replay.callAt(i);
                if (call != null && !(frame instanceof Turn)) {
                    call.isInFull = frame.isInFull;
                    call.isInTheSample = isInTheSample();
                    call.isCaptured = frame.isCaptured;
                    call.traceId = call.traceId != null ? call.traceId : traceId;
                    call.home = log;
                    frame.call = call;
                }
            }
        }
    }

    /** What the call has used so far, on all threads. */
    Usage usedSoFar(Call call) {
        var unused = endStep(true);
        Log log = log();
        replays.catchUpOthers(call, log);
        synchronized (log) {
            Replay replay = replays.of(log);
            replay.run();
            return replay.usedBy(call);
        }
    }

    /** Records what has been replayed of another thread's log. */
    public void recordFrom(Log log) {
        FinishedCall calls;
        synchronized (log) {
            calls = take(log.replay instanceof Replay replay ? replay.take() : null, 1);
        }
        record(calls, context.noTrace, null);
    }

    /** Records these calls, which nobody else has. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only this thread writes it.
    void record(@Nullable FinishedCall calls, Supplier<@Nullable String> traceIds, @Nullable Batch batch) {
        isRecording = true;
        try {
            for (FinishedCall call = calls; call != null; call = call.next) {
                try {
                    call.stripe = stripe;
                    call.batch = batch;
                    call.record(traceIds);
                    stripe = call.stripe;
                } catch (RuntimeException | LinkageError fault) {
                    context.warnings.fault(fault);
                }
            }
        } finally {
            isRecording = false;
            if (batches % 2 != 0) {
                batches = batches + 1;
            }
        }
    }

    /** Does what was put off while the batch was recorded. */
    void finish(Batch batch) {
        isRecording = true;
        try {
            for (Runnable work : batch.putOff()) {
                try {
                    work.run();
                } catch (Throwable fault) {
                    context.warnings.fault(fault);
                }
            }
        } finally {
            isRecording = false;
            batch.putOff().clear();
        }
    }

    @Override
    @SuppressWarnings("unchecked") // Only SharedCalls sets the ties.
    protected boolean claim(Frame frame, boolean isDetached) {
        if (frame instanceof Turn turn && !turn.isOpening()) {
            if (turn.ties != null) {
                left.addAll((List<SharedUsage>) turn.ties);
                isAwaited = true;
            }
            return true;
        }
        Call call = (Call) Objects.requireNonNull(frame.call);
        if (!isDetached && call.home != null) {
            replays.catchUpOthers(call, log());
        }
        return isDetached || call.markFinished(log());
    }

    /** Does with the log what its last entries call for. A step must have ended right before. */
    private void settle() {
        Log log = logIfAny();
        if (log != null && !isRecording && (depth() == 0 || cannotWait(log))) {
            settle(log, true);
        }
    }

    private boolean cannotWait(Log log) {
        return isUrgent || isAwaited || log.length() > FULL;
    }

    private void settle(Log log, boolean followsAStep) {
        int length = log.length();
        boolean records = isUrgent || length > FULL;
        if (isAwaited && !records) {
            synchronized (log) {
                replays.of(log).run();
            }
            leave(log);
        }
        if (depth() == 0) {
            boolean isHandedOver = !records && handOver.test(log);
            if (!isHandedOver) {
                replayAndRecord(log);
            }
            if (isHandedOver || log.capacity() > 2 * LONGEST_KEPT) {
                letGo(isInTheSample() ? 0 : Math.min(length, LONGEST_KEPT));
            }
            rest();
        } else if (records && aside() == null) {
            beginOwnWork(followsAStep);
            replayAndRecord(log);
            endOwnWork();
        }
    }

    private void replayAndRecord(Log log) {
        FinishedCall calls;
        synchronized (log) {
            Replay replay = replays.of(log);
            replay.run();
            replay.rewind();
            calls = take(replay.take(), 2);
        }
        isUrgent = false;
        if (isAwaited) {
            leave(log);
        }
        record(calls, context.traceIds, null);
    }

    /** One call alone is the one that is ending, and no reader can expect that yet. */
    private @Nullable FinishedCall take(@Nullable FinishedCall calls, int fewestToWaitFor) {
        if (calls != null && (fewestToWaitFor == 1 || calls.next != null)) {
            batches = batches | 1;
        }
        return calls;
    }

    private void leave(Log log) {
        for (int i = 0; i < left.size(); i++) {
            left.get(i).leave(log);
        }
        left.clear();
        isAwaited = false;
    }
}
