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
        if (log != null && (isUrgent || isAwaited || log.length() > FULL)) {
            settle();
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
        Frame frame = enterLightly(series, null);
        return frame != null || !isReady() ? frame : enter(series);
    }

    @Nullable
    Frame enterUnlessItJoins(LateName name) {
        Frame light = enterLightly(name.kind, name);
        if (light != null || !isReady()) {
            return light;
        }
        Frame top = active();
        return top != null && top.name != null && name.joins((LateName) top.name) ? null : enter(name.kind, name);
    }

    /** Ends a frame, unless it is gone. */
    void end(Frame frame, int kind, @Nullable Outcome outcome) {
        if (outcome != null && endLightly(frame, outcome)) {
            if (isUrgent) {
                settle();
            }
        } else if (end(frame, kind, outcome, Outcome.SUCCESS) && !handsOver() && isUnsettled()) {
            settle();
        }
    }

    /** Says that a call has ended outside any frame, after so long. */
    void finished(Call call, long wall, boolean isKnownElsewhere) {
        isUrgent |= (call.isInFull && isWantedAtOnce(call.series(), call.isCaptured)) || wall > slow;
        isAwaited |= isKnownElsewhere;
        if (isUnsettled()) {
            settle();
        }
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
        if (frame instanceof Turn turn) {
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

    /** Does with the log what its last entries call for. */
    void settle() {
        Log log = logIfAny();
        if (log == null || isRecording) {
            return;
        }
        boolean records = isUrgent || log.length() > FULL;
        if (isAwaited && !records) {
            synchronized (log) {
                replays.of(log).run();
            }
            leave(log);
        }
        if (depth() == 0) {
            int length = Math.min(log.length(), LONGEST_KEPT);
            if (!handsOver()) {
                replayAndRecord(log);
                rest(log.capacity() <= 2 * LONGEST_KEPT, length);
            }
        } else if (records) {
            if (!hasJustRead()) {
                var unused = endStep(true);
            }
            beginOwnWork();
            replayAndRecord(log);
            endOwnWork();
        }
    }

    private boolean isUnsettled() {
        Log log = logIfAny();
        return log != null && (isUrgent || isAwaited || depth() == 0 || log.length() > FULL);
    }

    /** Puts the log into the queue, if its last call has ended and nothing in it is wanted sooner. */
    private boolean handsOver() {
        Log log = depth() > 0 || isUrgent || isAwaited || isRecording ? null : logIfAny();
        int length = log == null ? 0 : log.length();
        if (log == null || length > FULL || !handOver.test(log)) {
            return false;
        }
        rest(false, Math.min(length, LONGEST_KEPT));
        return true;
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
