package io.github.cputimed.internal.tracking;

import io.github.cputimed.clock.Clocks;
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

    /** Opens a call below this caller, whatever the thread is running. */
    static void openBelow(TimedThread thread, Call call, @Nullable Call caller, long now) {
        var unused = thread.isReady();
        prepare(thread, call, caller != null && caller.isCaptured, caller, caller == null, now);
        if (caller != null) {
            link(thread, caller);
        }
        call.link(caller, thread.replays.context().root());
        call.limitCallers();
    }

    /** Opens a call below whatever the thread is running, or else below the other. */
    static void openHere(TimedThread thread, Call call, @Nullable Call otherwise, long now) {
        Frame running = running(thread);
        if (running == null) {
            openBelow(thread, call, otherwise, now);
        } else {
            prepare(thread, call, running.isCaptured, null, call.startsATree(), now);
            thread.log().add(Log.OPEN, 0, call, now);
        }
    }

    /** Opens a call with its opening turn, if the thread is running another. */
    static boolean openForATurn(TimedThread thread, Call call, boolean needsReadings) {
        Frame running = running(thread);
        if (running != null) {
            prepare(thread, call, running.isCaptured, null, false, thread.stepBegan());
            Turn turn = turnFor(call, Turn.Kind.OPENING, true);
            thread.open(turn, running, needsReadings);
            call.wallStart = turn.began;
        }
        return running != null;
    }

    /** Makes the thread work for the call, or with null for nobody. Null if that would change nothing. */
    static @Nullable Turn begin(TimedThread thread, @Nullable Call call, Turn.Kind kind, boolean endsByCallback) {
        Turn opening = call != null && kind == Turn.Kind.OPENING ? thread.takeUp(call) : null;
        if (opening != null) {
            return opening;
        }
        Frame top = thread.isReady() ? thread.active() : null;
        // A coroutine's turns need not end in order, so none may rely on the one below it.
        if (thread.isRecording() || (top == null ? call == null : kind == Turn.Kind.RESTORED && isFor(top, call))) {
            return null;
        }
        Turn turn = turnFor(call, kind == Turn.Kind.OPENING ? Turn.Kind.TASK : kind, endsByCallback);
        turn.ties = call == null ? null : join(thread, call);
        turn.within = endsByCallback && kind == Turn.Kind.RESTORED ? innermostSureToEnd(thread) : null;
        turn.isInFull |= call == null && Objects.requireNonNull(top).isInFull;
        thread.begin(turn, call != null && call.isInTheSample);
        return turn;
    }

    /** Makes the thread work for whatever it would, had no library restored a call. */
    static @Nullable Turn beginUnrestored(TimedThread thread) {
        thread.endAside(null);
        Frame frame = thread.active();
        while (frame instanceof Turn turn && turn.kind == Turn.Kind.RESTORED) {
            frame = thread.activeBelow(thread.indexOf(frame));
        }
        if (frame == thread.active()) {
            return null;
        }
        thread.share();
        return begin(thread, callOf(frame), Turn.Kind.RESTORED, true);
    }

    /** Ends a call, the first time only. Returns false if this thread ended it without working for it. */
    static boolean finish(TimedThread thread, Call call, Outcome outcome, Clocks clocks) {
        if (callOf(thread.aside()) == call) {
            long wall = call.wallUntil(clocks.wallNanos());
            call.endedAfter(wall);
            thread.endAside(outcome);
            thread.finishedAside(wall);
            return true;
        }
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

    /** The frame that a call would begin inside. A turn for nobody is none. */
    private static @Nullable Frame running(TimedThread thread) {
        Frame top = thread.isReady() ? thread.active() : null;
        return top instanceof Turn && top.call == null ? null : top;
    }

    private static Turn turnFor(@Nullable Call call, Turn.Kind kind, boolean endsByCallback) {
        Turn turn = new Turn(kind, endsByCallback);
        turn.call = call;
        turn.isInFull = call != null && call.isInFull;
        turn.isCaptured = call != null && call.isCaptured;
        return turn;
    }

    /** Gives a call that is beginning what other threads must know of it, and decides how it is read. */
    private static void prepare(
            TimedThread thread, Call call, boolean isCaptured, @Nullable Call caller, boolean isOutermost, long now) {
        call.home = thread.log();
        call.wallStart = now;
        call.traceId = thread.traceId();
        call.isCaptured |= isCaptured;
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
