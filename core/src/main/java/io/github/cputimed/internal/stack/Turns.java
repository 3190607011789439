package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.shared.CallIdentity;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.shared.ThreadContribution;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** Ties one thread's {@link CallStack} to the shared calls that it works for, and to those that others work for on its behalf. */
public final class Turns {
    private final CallStack stack;
    /** What the thread has used for the call of its innermost turn. */
    @Nullable
    ThreadContribution contribution;

    Turns(CallStack stack) {
        this.stack = stack;
    }

    /** Makes this thread work for the call, or with null for nobody. Null if that would change nothing. */
    public @Nullable Turn begin(@Nullable SharedCall call, Turn.Kind kind, boolean endsByCallback) {
        if (stack.recorder.isBusy() || worksFor(call, kind)) {
            return null;
        }
        stack.dropDead();
        Turn within = endsByCallback && kind == Turn.Kind.RESTORED ? innermostSureToEnd() : null;
        Turn turn = new Turn(stack, call, kind, endsByCallback, within);
        // Should the switch run out of stack, nobody will hold this turn to end it.
        turn.left = true;
        stack.push(turn, true);
        switchContribution();
        turn.left = false;
        return turn;
    }

    /** Makes this thread work for whatever it would, had no library restored a call. */
    public @Nullable Turn beginUnrestored() {
        int top = stack.activeBelow(stack.depth());
        int index = top;
        while (index >= 0 && stack.frameAt(index) instanceof Turn turn && turn.kind == Turn.Kind.RESTORED) {
            index = stack.activeBelow(index);
        }
        return index == top ? null : begin(share(index), Turn.Kind.RESTORED, true);
    }

    /** The call that this thread is working for, in a form that other threads can work for too. */
    public @Nullable SharedCall current() {
        if (stack.recorder.isBusy()) {
            return null;
        }
        stack.dropDead();
        return share(stack.activeBelow(stack.depth()));
    }

    /** What the call has used so far, with what this thread has in its own turn. */
    public Usage usedSoFar(SharedCall call) {
        Usage used = call.usedSoFar();
        for (int i = 0; i < stack.depth(); i++) {
            if (stack.frameAt(i) instanceof Turn turn && turn.shared == call && turn.kind == Turn.Kind.OWN) {
                stack.charge();
                used.add(turn.total);
                for (int inner = i + 1;
                        inner < stack.depth() && stack.frameAt(inner) instanceof CallFrame frame;
                        inner++) {
                    used.add(frame.total);
                }
            }
        }
        return used;
    }

    /** As {@link TreePosition#movedTo}, from where this thread is. */
    public TreePosition rootFromHere(TreePosition root) {
        TreePosition here = stack.activePlace();
        return here == null ? root : here.movedTo(root);
    }

    /** The call of the innermost turn, which is shared already. */
    public @Nullable SharedCall innermost() {
        for (int i = stack.depth() - 1; i >= 0; i--) {
            if (stack.frameAt(i) instanceof Turn turn && !turn.isDead()) {
                return turn.shared;
            }
        }
        return null;
    }

    /** Opens a call that belongs to no thread. */
    public SharedCall open(CallIdentity naming, long now, @Nullable SharedCall caller) {
        return stack.recorder.share(naming, now, new Callees(), caller);
    }

    /** Records a shared call that has ended. Returns whether this thread was working for it. */
    public boolean finish(SharedCall call, long now, Outcome outcome) {
        boolean followed = handOver(call);
        if (!followed && stack.depth() > 0) {
            stack.charge();
        }
        SharedCall earlier = call.takenIn();
        if (earlier != null) {
            handOver(earlier);
        }
        stack.recorder.recordShared(call, now, outcome);
        stack.afterRecording();
        return followed;
    }

    /** Shares the frame's call, and its callers', since work on other threads counts for them all. */
    @Nullable
    SharedCall share(int index) {
        int first = index;
        while (first >= 0 && stack.frameAt(first) instanceof CallFrame call && call.shared == null) {
            first = stack.activeBelow(first);
        }
        SharedCall shared = first < 0 ? null : stack.frameAt(first).shared;
        for (int i = first + 1; i <= index; i++) {
            if (stack.frameAt(i) instanceof CallFrame call && (i == index || !SectionFrame.isPaused(call))) {
                shared = stack.recorder.share(
                        CallIdentity.of(call.series, call.place, call.nestedInItsPlace),
                        call.wallStart,
                        call.callees(),
                        shared);
                call.shared = shared;
            }
        }
        return shared;
    }

    /** Ends the contribution, and begins one for whatever turn is innermost now. */
    void switchContribution() {
        ThreadContribution finished = contribution;
        contribution = null;
        if (finished != null) {
            finished.end(stack.clock.stoppedAt);
        }
        for (int i = stack.depth() - 1; i >= 0; i--) {
            if (stack.frameAt(i) instanceof Turn turn) {
                contribution = turn.shared == null || turn.kind == Turn.Kind.OWN
                        ? null
                        : ThreadContribution.begin(turn.shared, stack.clock);
                return;
            }
        }
    }

    /** The innermost turn that is still running and that a method of ours will end. */
    private @Nullable Turn innermostSureToEnd() {
        for (int i = stack.depth() - 1; i >= 0; i--) {
            if (stack.frameAt(i) instanceof Turn turn && !turn.isDead()) {
                return turn.endsByCallback ? turn.within : turn;
            }
        }
        return null;
    }

    /** A coroutine's turns need not end in order, so none may rely on the one below it. */
    private boolean worksFor(@Nullable SharedCall call, Turn.Kind kind) {
        Frame top = stack.active();
        if (top == null) {
            return call == null;
        }
        return kind == Turn.Kind.RESTORED
                && top.shared == call
                && !top.isDead()
                && (call != null || top instanceof Turn);
    }

    /** Settles this thread's turns for a call that is ending. Says whether there were any. */
    private boolean handOver(SharedCall call) {
        boolean found = false;
        for (int i = 0; i < stack.depth(); i++) {
            if (stack.frameAt(i) instanceof Turn turn && turn.shared == call) {
                if (!found) {
                    stack.charge();
                    found = true;
                }
                turn.index = -1;
                turn.callerIndex = -1;
                stack.recorder.recordSelf(turn);
                if (turn.kind == Turn.Kind.OWN) {
                    call.add(turn.total);
                    turn.total.clear();
                }
                if (turn.kind == Turn.Kind.COMPLETION) {
                    turn.shared = call.openCaller();
                }
            }
        }
        if (found) {
            switchContribution();
        }
        return found;
    }
}
