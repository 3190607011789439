package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.timers.Outcome;
import org.jspecify.annotations.Nullable;

/** Ties a thread's {@link CallStack} to the shared calls that it works for. */
public final class Turns {
    private Turns() {}

    /** Makes the thread work for the call, or with null for nobody. Null if that would change nothing. */
    public static @Nullable Turn begin(CallStack stack, @Nullable Call call, Turn.Kind kind, boolean endsByCallback) {
        if (!stack.isReady() || worksFor(stack.active(), call, kind)) {
            return null;
        }
        boolean isElsewhere = kind == Turn.Kind.NESTED
                && (call == null || call.isFinished() || call.openCaller() != stack.activeCall());
        Turn within = endsByCallback && kind == Turn.Kind.RESTORED ? innermostSureToEnd(stack) : null;
        Turn turn = new Turn(isElsewhere ? Turn.Kind.TASK : kind, endsByCallback, within);
        // Should the switch run out of stack, nobody will hold this turn to end it.
        turn.left = true;
        if (!stack.open(call, turn).isNested()) {
            stack.switchContribution();
        }
        turn.left = false;
        return turn;
    }

    /** Makes the thread work for whatever it would, had no library restored a call. */
    public static @Nullable Turn beginUnrestored(CallStack stack) {
        Frame frame = stack.active();
        while (frame != null && frame.handle instanceof Turn turn && turn.kind == Turn.Kind.RESTORED) {
            frame = stack.activeBelow(stack.indexOf(frame));
        }
        return frame == stack.active() ? null : begin(stack, shared(stack, frame), Turn.Kind.RESTORED, true);
    }

    /** As {@link Frame#ticket}, for a turn that has just begun. */
    public static Object[] ticket(CallStack stack, Turn turn, Object ender) {
        return stack.frameAt(stack.indexOf(turn)).ticket(ender);
    }

    /** The call that the thread is working for, which other threads can then work for too. */
    public static @Nullable Call current(CallStack stack) {
        return stack.isReady() ? shared(stack, stack.active()) : null;
    }

    /** Opens a call that belongs to no thread. */
    public static <C extends Call> C open(CallStack stack, C call, long now) {
        call.wallStart = now;
        call.limitCallers();
        stack.recorder.share(stack.choose(call));
        return call;
    }

    /** What the call has used so far, with what this thread has in its own turn. */
    public static Usage usedSoFar(CallStack stack, Call call) {
        stack.charge();
        Usage used = call.usage().soFar();
        boolean isInItsTurn = false;
        for (int i = 0; i < stack.depth(); i++) {
            Frame frame = stack.frameAt(i);
            isInItsTurn = frame.isNested() ? isInItsTurn : CallStack.isOwn(frame, call);
            if (isInItsTurn) {
                used.add(frame.total);
            }
        }
        return used;
    }

    /** Records a shared call that has ended. Returns whether this thread was working for it. */
    public static boolean finish(CallStack stack, Call call, long now, Outcome outcome) {
        if (stack.depth() > 0) {
            stack.charge(stack.active(), call.detail != Detail.LIGHT, false);
        }
        Usage total = new Usage();
        Usage self = new Usage();
        boolean followed = handOver(stack, call, total, self);
        Call earlier = call.takenIn();
        boolean hasSelf = (earlier != null && handOver(stack, earlier, total, self)) || followed;
        Frame top = stack.active();
        stack.recorder.record(
                call, total, hasSelf ? self : null, now, outcome, CallStack.isOwn(top, call.openCaller()));
        stack.skipOwnCost();
        return followed;
    }

    /** Takes from this thread's turns what they have for a call that is ending. Says whether there were any. */
    private static boolean handOver(CallStack stack, Call call, Usage total, Usage self) {
        boolean found = false;
        for (int i = stack.depth() - 1; i >= 0; i--) {
            Frame frame = stack.frameAt(i);
            if (frame.call == call && frame.handle instanceof Turn turn) {
                found = true;
                frame.takeOffBilled();
                self.add(frame.self);
                frame.self.clear();
                if (!turn.contributes()) {
                    total.add(frame.total);
                    frame.call = null;
                    stack.end(i, null);
                } else if (turn.kind == Turn.Kind.COMPLETION) {
                    frame.call = call.openCaller();
                }
            }
        }
        if (found) {
            stack.switchContribution();
        }
        return found;
    }

    private static @Nullable Call shared(CallStack stack, @Nullable Frame frame) {
        return frame == null || frame.call == null ? null : stack.recorder.share(frame.call);
    }

    /** The innermost turn that is still running and that a method of ours will end. */
    private static @Nullable Turn innermostSureToEnd(CallStack stack) {
        for (int i = stack.depth() - 1; i >= 0; i--) {
            if (stack.frameAt(i).handle instanceof Turn turn
                    && !stack.frameAt(i).isDead()) {
                return turn.endsByCallback ? turn.within : turn;
            }
        }
        return null;
    }

    /** A coroutine's turns need not end in order, so none may rely on the one below it. */
    private static boolean worksFor(@Nullable Frame top, @Nullable Call call, Turn.Kind kind) {
        return top == null ? call == null : kind == Turn.Kind.RESTORED && top.call == call;
    }
}
