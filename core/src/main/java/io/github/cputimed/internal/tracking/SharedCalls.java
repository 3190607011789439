package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Ties a thread to the calls that belong to no thread, or to another. */
final class SharedCalls {
    private SharedCalls() {}

    /** The call that the thread is working for, which other threads can then work for too. */
    static @Nullable Call current(TimedThread thread) {
        if (!thread.isReady()) {
            return null;
        }
        thread.share();
        return callOf(thread.active());
    }

    /** Opens a call below this caller. Without one it goes below whatever the thread is running, if {@code orBelowTheRunning}. */
    static void open(TimedThread thread, Call call, @Nullable Call caller, boolean orBelowTheRunning, long now) {
        Frame top = thread.isReady() ? thread.active() : null;
        boolean isBelowTop = orBelowTheRunning && top != null && (top.call != null || !(top instanceof Turn));
        Call above = isBelowTop ? null : caller;
        Log log = thread.log();
        call.home = log;
        call.wallStart = now;
        call.traceId = thread.traceId();
        call.isCaptured |= (top != null && isBelowTop && top.isCaptured) || (above != null && above.isCaptured);
        choose(thread, call, above, above == null && (!isBelowTop || call.startsATree()), now);
        if (isBelowTop) {
            log.add(Log.OPEN, 0, call, now);
            return;
        }
        if (above != null) {
            link(thread, above);
        }
        call.link(above, thread.replays.context().root());
        call.limitCallers();
    }

    /** Makes the thread work for the call, or with null for nobody. Null if that would change nothing. */
    static @Nullable Turn begin(
            TimedThread thread, @Nullable Call call, Turn.Kind kind, boolean endsByCallback, boolean needsReadings) {
        Frame top = thread.isReady() ? thread.active() : null;
        // A coroutine's turns need not end in order, so none may rely on the one below it.
        if (thread.isRecording() || (top == null ? call == null : kind == Turn.Kind.RESTORED && isFor(top, call))) {
            return null;
        }
        List<SharedUsage> ties = call == null ? null : join(thread, call);
        Turn turn = new Turn(
                kind == Turn.Kind.NESTED && (ties != null || top == null) ? Turn.Kind.TASK : kind, endsByCallback);
        turn.within = endsByCallback && kind == Turn.Kind.RESTORED ? innermostSureToEnd(thread) : null;
        turn.call = call;
        turn.ties = ties;
        turn.isInFull = call != null ? call.isInFull : Objects.requireNonNull(top).isInFull;
        turn.isCaptured = call != null && call.isCaptured;
        thread.begin(turn, call != null && call.isInTheSample, needsReadings);
        return turn;
    }

    /** Makes the thread work for whatever it would, had no library restored a call. */
    static @Nullable Turn beginUnrestored(TimedThread thread) {
        Frame frame = thread.active();
        while (frame instanceof Turn turn && turn.kind == Turn.Kind.RESTORED) {
            frame = thread.activeBelow(thread.indexOf(frame));
        }
        if (frame == thread.active()) {
            return null;
        }
        thread.share();
        return begin(thread, callOf(frame), Turn.Kind.RESTORED, true, true);
    }

    /** Ends a call, the first time only. Returns false if this thread ended it without working for it. */
    static boolean finish(TimedThread thread, Call call, Outcome outcome) {
        Log log = thread.log();
        link(thread, call);
        boolean isKnownElsewhere = isKnownElsewhere(call, log);
        long now = thread.endStep(isKnownElsewhere || call.isInFull || (call.isLinked() && call.openCaller() == null));
        thread.replays.catchUpOthers(call, log);
        if (!call.markFinished(log)) {
            return true;
        }
        call.outcome = outcome;
        Call earlier = call.takenIn();
        Call caller = call.openCaller();
        log.add(Log.FINISH, 0, call, now);
        boolean followed = false;
        for (int i = thread.depth() - 1; i >= 0; i--) {
            if (thread.frameAt(i) instanceof Turn turn
                    && turn.call != null
                    && (turn.call == call || turn.call == earlier)) {
                followed |= turn.call == call;
                if (turn.kind == Turn.Kind.COMPLETION) {
                    log.add(Log.SWITCH, i, caller, now);
                    turn.call = caller;
                }
            }
        }
        thread.finished(call, call.wallUntil(now), isKnownElsewhere);
        return followed;
    }

    static @Nullable Call callOf(@Nullable Frame frame) {
        return frame == null ? null : (Call) frame.call;
    }

    /** A context may hold both an observation and its caller. Restoring the caller must not take the thread out of that scope. */
    private static boolean isFor(Frame frame, @Nullable Call call) {
        boolean isAScope = call != null && frame instanceof Turn turn && turn.opener != null;
        for (Call each = callOf(frame); isAScope && each != null; each = each.openCaller()) {
            if (each == call) {
                return true;
            }
        }
        return frame.call == call && (call != null || frame instanceof Turn);
    }

    private static void choose(TimedThread thread, Call call, @Nullable Call caller, boolean isOutermost, long now) {
        Subject subject = call.series() != null ? call.series() : call.kind;
        if (subject == null || call.isCaptured) {
            call.isInFull = true;
        } else if (isOutermost || thread.depth() > 0) {
            call.isInFull = thread.choose(subject, now, isOutermost);
            call.isInTheSample = thread.isInTheSample();
        } else {
            call.isInTheSample = caller != null && caller.isInTheSample;
            call.isInFull = call.isInTheSample || !subject.isBusy(now);
        }
    }

    /** A call learns its caller when its start is replayed. In its own log, that start comes before whatever needs it. */
    private static void link(TimedThread thread, Call call) {
        Log home = call.home;
        if (home != null && home != thread.log() && !call.isLinked()) {
            thread.replays.catchUp(home);
        }
    }

    /** Has those of the call and its callers that began in another log ask this one at their end. Null if there are none. */
    private static @Nullable List<SharedUsage> join(TimedThread thread, Call call) {
        Log log = thread.log();
        link(thread, call);
        if (!isKnownElsewhere(call, log)) {
            return null;
        }
        List<SharedUsage> joined = new ArrayList<>(2);
        for (Call each = call; each != null; each = each.openCaller()) {
            if (each.home != log && each.usage().join(log)) {
                joined.add(each.usage());
            }
        }
        return joined;
    }

    private static boolean isKnownElsewhere(Call call, Log log) {
        for (Call each = call; each != null; each = each.openCaller()) {
            if (each.home != null && each.home != log) {
                return true;
            }
        }
        return false;
    }

    /** The innermost turn that is still running and that a method of ours will end. */
    private static @Nullable Turn innermostSureToEnd(TimedThread thread) {
        for (int i = thread.depth() - 1; i >= 0; i--) {
            if (thread.frameAt(i) instanceof Turn turn && !turn.isDead()) {
                return turn.endsByCallback ? turn.within : turn;
            }
        }
        return null;
    }
}
