package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.CallIdentity;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Enters what one thread has measured in series, tree and slow calls. */
final class Recorder {
    private static final String WALL_JUMPED = "The wall clock ran backwards during a call, which is not counted.";

    private final CallStack stack;
    private final int unmeasured;
    private final SlowCallLog slowCalls;
    private final SlowReports slowReports;
    private final RepeatedStatements repeats;
    private final Supplier<@Nullable String> traceIds;
    private final Usage nothing = new Usage();
    private final Entry entry = Entry.padded(nothing);

    Recorder(
            CallStack stack,
            int unmeasured,
            SlowCallLog slowCalls,
            RepeatedStatements repeats,
            Supplier<@Nullable String> traceIds) {
        this.repeats = repeats;
        this.slowReports = new SlowReports(slowCalls);
        this.stack = stack;
        this.unmeasured = unmeasured;
        this.slowCalls = slowCalls;
        this.traceIds = traceIds;
        nothing.leaveOut(~0);
    }

    /** Sinks run the application's code. Should that call timed code, it is not timed. */
    boolean isBusy() {
        return entry.inUse;
    }

    SharedCall share(CallIdentity naming, long wallStart, Callees callees, @Nullable SharedCall caller) {
        String traceId = slowCalls.isOn() ? traceIds.get() : null;
        return new SharedCall(naming, new SharedCall.Start(wallStart, callees, traceId), caller);
    }

    /** Records the self usage that the frame has gathered since it last did. */
    void recordSelf(Frame frame) {
        fill(frame.total, frame.self);
        takeOffBilled(frame);
        if (frame instanceof CallFrame call) {
            enterSelf(call.series, call.place, frame);
        } else if (frame.shared != null) {
            enterSelf(frame.shared.naming(), frame);
        }
        frame.self.clear();
    }

    void recordCall(CallFrame frame, long endedAt, Outcome outcome, @Nullable Frame caller) {
        fill(frame.total, frame.self);
        takeOffBilled(frame);
        if (frame.shared != null) {
            frame.total.add(frame.shared.close());
        }
        boolean counted =
                enterCall(frame.series, frame.place, frame.nestedInItsPlace, frame.wallUntil(endedAt), outcome, frame);
        if (counted && frame.shared != null) {
            frame.callees().reportRepeats(frame.series.timer().id(), entry.wall, repeats);
        }
        if (slowCalls.isOn()) {
            Callees ofTheCaller =
                    caller == null || (caller.shared != null && caller.shared.isFinished()) ? null : caller.callees();
            SlowCall slow = null;
            if (counted) {
                noteForCaller(frame.series, ofTheCaller);
                slow = isSlow()
                        ? SlowCall.ended(
                                frame.series,
                                entry,
                                outcome,
                                frame.callees().parts(),
                                Thread.currentThread().getName(),
                                traceIds.get())
                        : null;
            }
            slowReports.ended(
                    slow, frame.calleesIfAny(), ofTheCaller, caller == null ? 0 : frame.wallStart - caller.wallStart);
        }
    }

    /** Records a call whose self usage its turns have recorded, but for what it kept while it had no name. */
    void recordShared(SharedCall call, long endedAt, Outcome outcome) {
        CallIdentity naming = call.naming();
        Series series = naming.series();
        Usage total = call.close();
        Usage self = naming.takeKeptSelf();
        fill(total, nothing);
        if (self != null) {
            // What its turns measured is true of them, whatever the total lacks.
            entry.self = self;
        }
        SharedCall caller = call.openCaller();
        SharedCall.Start start = call.start();
        SlowCall slow = null;
        if (series == null) {
            naming.dissolve();
            enterSelf(naming, null);
        } else if (enterCall(
                series, naming.place(), naming.isNestedInItsPlace(), call.wallUntil(endedAt), outcome, null)) {
            TimerId id = series.timer().id();
            start.callees().reportRepeats(id, entry.wall, repeats);
            if (caller != null && id.className().equals(TimerId.SQL)) {
                // Statements that a limit has folded, or that could not be read, need not be alike.
                call.outermost()
                        .start()
                        .callees()
                        .addStatement(
                                id,
                                caller.naming().timer(),
                                entry,
                                call.isBatch() || series.timer().statement() == null);
            }
            if (slowCalls.isOn()) {
                noteForCaller(series, caller == null ? null : caller.start().callees());
                slow = isSlow()
                        ? SlowCall.ended(
                                series,
                                entry,
                                outcome,
                                start.callees().parts(),
                                Thread.currentThread().getName(),
                                start.traceId())
                        : null;
            }
        }
        if (slowCalls.isOn()) {
            slowReports.ended(
                    slow,
                    start.callees(),
                    caller == null ? null : caller.start().callees(),
                    caller == null ? 0 : start.wall() - caller.start().wall());
        }
    }

    /** For a frame that is not counted. What was slow inside it is reported all the same. */
    void abandon(CallFrame frame) {
        if (slowCalls.isOn()) {
            Frame caller = stack.active();
            slowReports.ended(null, frame.calleesIfAny(), caller == null ? null : caller.callees(), 0);
        }
    }

    boolean keepsSlowCalls() {
        return slowCalls.isOn();
    }

    private boolean isSlow() {
        return slowCalls.isSlow(entry) && StackHeadroom.isLeft();
    }

    private static void takeOffBilled(Frame frame) {
        BilledCpu billed = frame.billed;
        if (billed != null) {
            frame.self.add(Quantity.CPU, -Math.min(billed.close(), Math.max(0, frame.self.get(Quantity.CPU))));
            frame.billed = null;
        }
    }

    /** Records a list of entries that were held, here and now. */
    void recordNow(DeferredEntry newest) {
        Entry reused = new Entry(nothing, nothing);
        Usage total = new Usage();
        Usage self = new Usage();
        boolean wasInUse = entry.inUse;
        entry.inUse = true;
        try {
            for (DeferredEntry held = newest; held != null; held = held.earlier) {
                held.record(reused, total, self);
            }
        } finally {
            entry.inUse = wasInUse;
        }
    }

    /** Whether a call that has lasted so long could be slow by the end of its next step. */
    boolean isNearlySlow(long wall) {
        return slowCalls.isOn() && slowCalls.couldBeSlow(wall + CostProfile.LONGEST);
    }

    private void enterSelf(CallIdentity naming, @Nullable Frame frame) {
        CallIdentity owner = entry.self == nothing ? null : naming.ownerOfSelf();
        Series series = owner == null ? null : owner.seriesOrKeep(entry.self);
        if (owner != null && series != null) {
            enterSelf(series, owner.place(), frame);
        }
    }

    private void enterSelf(Series series, TreePosition place, @Nullable Frame frame) {
        entry.isCall = false;
        entry.failed = false;
        enter(series, place, false, Outcome.SUCCESS, frame);
    }

    private void fill(Usage total, Usage self) {
        total.leaveOut(unmeasured);
        self.leaveOut(total.absent());
        // Storing a reference costs a collector barrier, and a hot method finds its own values still here.
        if (entry.total != total || entry.self != self) {
            entry.total = total;
            entry.self = self;
        }
    }

    private void noteForCaller(Series series, @Nullable Callees callees) {
        if (callees != null) {
            callees.add(series.timer(), entry);
        }
    }

    private boolean enterCall(
            Series series, TreePosition place, boolean nested, long wall, Outcome outcome, @Nullable Frame frame) {
        if (wall < 0) {
            series.timer().explain(WALL_JUMPED);
            return false;
        }
        entry.isCall = true;
        entry.failed = outcome.isFailure();
        entry.cancelled = outcome == Outcome.CANCELLED;
        entry.wall = wall;

        enter(series, place, nested, outcome, frame);
        return true;
    }

    private void enter(Series series, TreePosition place, boolean nested, Outcome outcome, @Nullable Frame frame) {
        if ((frame instanceof CallFrame call ? call.profile : series.timer().profile()) != null) {
            if (stack.clock.isBusy && !(entry.isCall && slowCalls.isOn() && slowCalls.isSlow(entry))) {
                stack.guesses.hold(new DeferredEntry(series, place, nested, outcome, entry, frame));
                return;
            }
            stack.batches.count();
        }
        entry.inUse = true;
        try {
            series.record(entry, place, nested, outcome);
        } finally {
            entry.inUse = false;
        }
    }
}
