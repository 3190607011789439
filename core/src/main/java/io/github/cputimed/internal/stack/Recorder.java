package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.Outcome;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one way from what a thread has measured to the sums, and to the slow calls and repeated statements. */
final class Recorder {
    private static final String WALL_JUMPED = "The wall clock ran backwards during a call, which is not counted.";

    /** What the recorders of an application share. */
    record Context(
            int unmeasured,
            SlowCallLog slowCalls,
            RepeatedStatements repeats,
            Supplier<@Nullable String> traceIds,
            RecordingQueue queue) {}

    /** Set while sinks run the application's code. Should that call timed code, it is not timed. */
    boolean isBusy;

    private final Context context;
    private final Usage nothing = new Usage();
    private final FinishedCall entry = new FinishedCall(nothing, nothing);

    Recorder(Context context) {
        this.context = context;
        nothing.leaveOut(~0);
    }

    Call share(Call call) {
        return call.share(context.traceIds);
    }

    /**
     * Records a call that has ended, with what this thread has for it.
     *
     * @param self null where the call's turns have recorded all of it
     * @param onCallersThread whether this is the thread on which its caller runs
     */
    void record(Call call, Usage total, @Nullable Usage self, long endedAt, Outcome outcome, boolean onCallersThread) {
        Series series = call.series();
        Call caller = call.openCaller();
        fill(total, self == null ? nothing : self);
        call.close(total);
        SharedUsage ofTurns = call.usageIfAny();
        Usage kept = ofTurns == null ? null : ofTurns.takeKeptSelf();
        if (kept != null && self != null) {
            self.add(kept);
        } else if (kept != null) {
            entry.self = kept;
        }
        entry.wall = call.wallUntil(endedAt);
        SlowCall slow = null;
        if (series == null) {
            if (call instanceof UnnamedCall unnamed && unnamed.ownerOfSelf() == call) {
                unnamed.dissolve();
            }
            enterSelf(call);
        } else if (entry.wall < 0) {
            series.timer().explain(WALL_JUMPED);
        } else {
            boolean isSlow = context.slowCalls.isSlow(entry) && StackHeadroom.isLeft();
            enter(call, series, outcome, isSlow);
            noteForCallers(call, series.timer(), caller, onCallersThread);
            if (isSlow) {
                String traceId = call.traceId == null && self != null ? context.traceIds.get() : call.traceId;
                slow = SlowCall.ended(
                        series,
                        entry,
                        outcome,
                        call.callees().parts(),
                        Thread.currentThread().getName(),
                        traceId);
            }
        }
        passOnSlow(slow, call, caller);
    }

    /** Records the self usage that a frame has gathered for a call. */
    void recordSelf(Call call, Usage total, Usage self) {
        fill(total, self);
        enterSelf(call);
    }

    /** For a call that is not counted. What was slow inside it is reported all the same. */
    void abandon(Call call) {
        if (call.markFinished()) {
            call.close(new Usage());
            passOnSlow(null, call, call.openCaller());
        }
    }

    private void fill(Usage total, Usage self) {
        total.leaveOut(context.unmeasured);
        self.leaveOut(total.absent());
        entry.total = total;
        entry.self = self;
    }

    private void enterSelf(Call call) {
        Call owner = entry.self == nothing ? null : call.ownerOfSelf();
        if (owner != null && owner.series() == null) {
            owner.usage().keepSelf(entry.self);
            // It may have ended meanwhile, without finding this.
            Usage kept =
                    owner.isFinished() && owner.series() != null ? owner.usage().takeKeptSelf() : null;
            entry.self = kept == null ? nothing : kept;
        }
        Series series = owner == null || entry.self == nothing ? null : owner.series();
        if (owner != null && series != null) {
            enter(owner, series, null, false);
        }
    }

    /** A call that was read in full is recorded at once, and so on the thread that has its trace. */
    private void enter(Call call, Series series, @Nullable Outcome outcome, boolean atOnce) {
        entry.describe(series, call.place(), call.isNestedInItsPlace(), outcome, call.detail);
        if (atOnce || call.detail == Detail.FULL || !context.queue.offer(entry)) {
            isBusy = true;
            try {
                entry.record();
            } finally {
                isBusy = false;
            }
        }
    }

    private void noteForCallers(Call call, CallTimer timer, @Nullable Call caller, boolean onCallersThread) {
        Callees own = call.calleesIfAny();
        if (own != null) {
            own.reportRepeats(timer.id(), entry.wall, context.repeats);
        }
        if (caller != null && timer.isStatement()) {
            // Statements that a limit has folded, or that could not be read, need not be alike.
            call.outermost()
                    .callees()
                    .addStatement(
                            timer.id(), caller.timer(), entry, call.repeatsOnPurpose || timer.statement() == null);
        }
        if (caller != null && context.slowCalls.isOn()) {
            caller.callees().add(timer, entry, onCallersThread);
        }
    }

    private void passOnSlow(@Nullable SlowCall slow, Call call, @Nullable Call caller) {
        Callees own = call.calleesIfAny();
        if (own != null && context.slowCalls.isOn()) {
            context.slowCalls.ended(
                    slow,
                    own,
                    caller == null ? null : caller.callees(),
                    caller == null ? 0 : call.wallStart - caller.wallStart);
        }
    }
}
