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
import io.github.cputimed.internal.stats.Entry;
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
    private int stripe = (int) Thread.currentThread().getId();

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
        total.leaveOut(context.unmeasured);
        Usage own = self == null ? nothing : self;
        own.leaveOut(total.absent());
        call.close(total);
        SharedUsage ofTurns = call.usageIfAny();
        Usage kept = ofTurns == null ? null : ofTurns.takeKeptSelf();
        if (kept != null && self != null) {
            kept.add(self);
        }
        own = kept == null ? own : kept;
        long wall = call.wallUntil(endedAt);
        SlowCall slow = null;
        if (series == null) {
            if (call instanceof UnnamedCall unnamed && unnamed.ownerOfSelf() == call) {
                unnamed.dissolve();
            }
            enterSelf(call, own);
        } else if (wall < 0) {
            series.timer().explain(WALL_JUMPED);
        } else {
            FinishedCall entry = new FinishedCall(call, series, total, own, outcome);
            entry.wall = wall;
            boolean isSlow = context.slowCalls.isSlow(entry) && StackHeadroom.isLeft();
            noteForCallers(call, series.timer(), entry, caller, onCallersThread);
            enter(entry, isSlow);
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
        self.leaveOut(total.absent() | context.unmeasured);
        enterSelf(call, self);
    }

    /** For a call that is not counted. What was slow inside it is reported all the same. */
    void abandon(Call call) {
        if (call.markFinished()) {
            call.close(new Usage());
            passOnSlow(null, call, call.openCaller());
        }
    }

    private void enterSelf(Call call, Usage self) {
        Call owner = self == nothing ? null : call.ownerOfSelf();
        Usage due = self;
        if (owner != null && owner.series() == null) {
            owner.usage().keepSelf(self);
            // It may have ended meanwhile, without finding this.
            due = owner.isFinished() && owner.series() != null ? owner.usage().takeKeptSelf() : null;
        }
        Series series = owner == null ? null : owner.series();
        if (owner != null && series != null && due != null) {
            enter(new FinishedCall(owner, series, nothing, due, null), false);
        }
    }

    /** A call that was read in full is recorded at once, and so on the thread that has its trace. */
    private void enter(FinishedCall entry, boolean atOnce) {
        entry.stripe = stripe;
        if (atOnce || entry.detail == Detail.FULL || !context.queue.offer(entry)) {
            isBusy = true;
            try {
                entry.record();
                stripe = entry.stripe;
            } finally {
                isBusy = false;
            }
        }
    }

    private void noteForCallers(
            Call call, CallTimer timer, Entry entry, @Nullable Call caller, boolean onCallersThread) {
        Callees own = call.calleesIfAny();
        if (own != null) {
            own.reportRepeats(timer.id(), entry.wall, context.repeats);
        }
        if (caller != null && timer.isStatement()) {
            // Statements that a limit has folded, or that could not be read, need not be alike.
            call.outermost()
                    .callees()
                    .addStatement(
                            timer.id(),
                            call.wallStart,
                            since -> openSince(caller, since).timer(),
                            entry,
                            timer.statement() == null ? Call.ON_PURPOSE : call.spelling);
        }
        if (caller != null && context.slowCalls.isOn()) {
            caller.callees().add(timer, entry, onCallersThread);
        }
    }

    private static Call openSince(Call innermost, long time) {
        Call call = innermost;
        for (Call outer = call.openCaller(); outer != null && call.wallStart - time > 0; outer = outer.openCaller()) {
            call = outer;
        }
        return call;
    }

    private void passOnSlow(@Nullable SlowCall slow, Call call, @Nullable Call caller) {
        Callees own = call.calleesIfAny();
        if (own != null && context.slowCalls.isOn() && !call.isOurs) {
            context.slowCalls.ended(
                    slow,
                    own,
                    caller == null ? null : caller.callees(),
                    caller == null ? 0 : call.wallStart - caller.wallStart);
        }
    }
}
