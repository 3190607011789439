package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.DearestCalls;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.Usual;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns the frames of one log that have ended, and whose steps all have their figures, into finished calls. */
final class CallCloser {
    private final ReplayContext context;

    /** The turns whose usage has not all been passed on to their calls. */
    private final List<ReplayedFrame> turns = new ArrayList<>(0);

    private Log log;

    /** False where it is known that no call in the log was slow. */
    private boolean maySlow;

    private @Nullable FinishedCall first;
    private @Nullable FinishedCall last;

    CallCloser(ReplayContext context, Log log) {
        this.context = context;
        this.log = log;
        this.maySlow = context.slowCalls().isOn();
    }

    /** Goes on with a log that is whole, and in which no call was slow but a shared one. */
    void moveTo(Log whole) {
        log = whole;
        maySlow = false;
    }

    /** The calls that it has found since the last time, oldest first. */
    @Nullable
    FinishedCall take() {
        FinishedCall found = first;
        first = null;
        last = null;
        return found;
    }

    void began(ReplayedFrame turn) {
        turns.add(turn);
    }

    void ended(ReplayedFrame frame) {
        for (ReplayedFrame part = frame.nextPart; part != null; part = part.nextPart) {
            part.isOver = true;
            part.endedAt = frame.endedAt;
            part.outcome = Outcome.SUCCESS;
            close(Objects.requireNonNull(part.call), part);
        }
        frame.isOver = true;
        Call call = frame.call;
        if (frame.isTurn) {
            turns.remove(frame);
            passOn(frame);
        } else if (call != null && frame.isDetached) {
            call.limitCallers();
            passOn(frame);
        } else if (call != null) {
            if (call.home != null) {
                passOnTurns();
            }
            close(call, frame);
        }
    }

    /** Gives the calls that this log works for all that it has for them so far. */
    void passOnTurns() {
        for (int i = 0; i < turns.size(); i++) {
            passOn(turns.get(i));
        }
    }

    /** Gives a call that another thread may end what its open frame has for it so far. */
    void passOnIfShared(ReplayedFrame frame) {
        if (!frame.isTurn && frame.call != null && frame.call.home != null) {
            passOn(frame);
        }
    }

    /** Enters the self CPU time that an open frame has gathered, even if its call has no name yet. */
    void bill(ReplayedFrame frame) {
        Call owner = frame.call == null ? null : frame.call.ownerOfSelf();
        long cpu = frame.self.get(Quantity.CPU);
        Series series = owner == null ? null : owner.seriesMeanwhile();
        if (owner != null && series != null && cpu > 0) {
            Usage self = new Usage();
            self.add(cpu, 0);
            self.leaveOut(~Quantity.CPU.bit());
            append(new FinishedCall(owner, series, new Usage(), self, null));
            frame.self.add(-cpu, 0);
        }
    }

    /** The frames below a turn stand still, so its usage counts for its call's callers too. */
    private void passOn(ReplayedFrame frame) {
        Call call = frame.call;
        for (Call each = call; each != null; each = frame.isTurn ? each.openCaller() : null) {
            gather(each, frame);
        }
        if (call != null && frame.hasRun && (frame.isOver || call.isFinished())) {
            enterSelf(call, frame);
        }
        frame.total.clear();
        frame.workedFor = 0;
    }

    private void gather(Call call, ReplayedFrame frame) {
        if (call.takesWorkOf(log)) {
            call.usage().add(frame.total, frame.workedFor);
            call.isEstimate |= frame.workedFor > 0 && !frame.isReadAtItsEnds;
        }
    }

    private void enterSelf(Call call, ReplayedFrame frame) {
        Call owner = call.ownerOfSelf();
        Usage self = frame.self.copy();
        self.leaveOut(frame.total.absent() | context.unmeasured());
        frame.self.clear();
        boolean waits = owner != null && (owner.series() == null || (owner.isFinished() && owner.takesWorkOf(log)));
        if (owner != null && !(waits && owner.usage().keepSelf(self)) && owner.series() != null) {
            append(new FinishedCall(owner, owner.series(), new Usage(), self, null));
        }
    }

    private void close(Call call, ReplayedFrame frame) {
        Series series = frame.outcome == null ? null : call.series();
        Call caller = call.openCaller();
        long wall = call.wallUntil(frame.endedAt);
        call.close(frame.total, frame.self, wall, frame.workedFor);
        frame.total.leaveOut(context.unmeasured());
        frame.self.leaveOut(frame.total.absent());
        if (series == null) {
            if (call.series() == null && call.ownerOfSelf() == call) {
                call.dissolveInto(null);
            }
            enterSelf(call, frame);
        }
        FinishedCall entry = new FinishedCall(call, series, frame.total, frame.self, frame.outcome);
        entry.wall = wall;
        entry.wasReadInFull = frame.isInFull;
        entry.isEstimate = call.isEstimate || !frame.isReadAtItsEnds;
        boolean mayMatter =
                context.slowCalls().isOn() && (maySlow || call.home != null || (caller != null && caller.home != null));
        if (series != null && wall >= 0) {
            context.sampling().count(series, call.kind, frame.isInFull, frame.endedAt);
            noteForCallers(call, series.timer(), entry, caller, mayMatter);
            learnWhatIsUsual(series.timer().usual, entry, frame.endedAt);
            if (call.isOutermost() && !call.isOurs && DearestCalls.covers(series.timer())) {
                entry.offerTo(context.dearest(), frame.endedAt, log.thread.getName());
            }
        }
        if (mayMatter && !call.isOurs) {
            entry.reportTo(context.slowCalls(), caller, log.thread.getName());
        }
        append(entry);
    }

    private void noteForCallers(Call call, CallTimer timer, Entry entry, @Nullable Call caller, boolean mayMatter) {
        Callees own = call.calleesIfAny();
        if (own != null) {
            own.reportRepeats(timer.id(), entry.wall, context.repeats());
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
                            timer.statement() == null ? RepeatedStatements.ON_PURPOSE : call.spelling);
        }
        if (caller != null && (mayMatter || (caller.isOutermost() && mayBeDear(caller)))) {
            caller.callees().add(timer, entry);
        }
        if (caller != null && Callees.isLong(entry)) {
            call.outermost().callees().addLong(timer, entry);
        }
    }

    /** A request has no name until it ends. */
    private static boolean mayBeDear(Call outermost) {
        Series series = outermost.series();
        return series == null || DearestCalls.covers(series.timer());
    }

    /** The calls that are read in full are a fair sample, and have their CPU time. */
    private void learnWhatIsUsual(Usual usual, Entry call, long endedAt) {
        if (call.wasReadInFull && usual.wants(endedAt)) {
            usual.add(
                    endedAt,
                    call.wall,
                    call.total.get(Quantity.CPU),
                    call.failed || call.cancelled,
                    context.trouble().wasSeenSince(endedAt - call.wall));
        }
    }

    private static Call openSince(Call innermost, long time) {
        Call call = innermost;
        for (Call outer = call.openCaller(); outer != null && call.wallStart - time > 0; outer = outer.openCaller()) {
            call = outer;
        }
        return call;
    }

    private void append(FinishedCall entry) {
        if (last == null) {
            first = entry;
        } else {
            last.next = entry;
        }
        last = entry;
    }
}
