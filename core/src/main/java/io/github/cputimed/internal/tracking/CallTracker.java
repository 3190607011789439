package io.github.cputimed.internal.tracking;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.CallIdentity;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.stack.CallFrame;
import io.github.cputimed.internal.stack.CallStack;
import io.github.cputimed.internal.stack.Frame;
import io.github.cputimed.internal.stack.SectionFrame;
import io.github.cputimed.internal.stack.ThreadStacks;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.stack.Turns;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.CapturedPosition;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The one way to open and end calls. No failure of our own leaves it: the application sees only its own outcome.
 *
 * <p>That holds at the end of the stack too, where any call can overflow, even one to report an overflow. So the tracker runs
 * the application's code itself where it can, marks each frame as {@link Frame#left} before it tries to end it, and has
 * handlers that do nothing. Code outside needs none of that. Before the application's code has run, an overflow that escapes
 * is one that the code would have met itself.
 */
@SuppressWarnings("EmptyCatch")
public final class CallTracker {
    private static final String FOREIGN_CLOSE = "A section was closed on another thread than the one that opened it.";

    private final ThreadStacks stacks;
    private final TreePosition root;
    private final Clocks clocks;
    private final Warnings warnings;

    public CallTracker(ThreadStacks stacks, TreePosition root, Clocks clocks, Warnings warnings) {
        this.stacks = stacks;
        this.root = root;
        this.clocks = clocks;
        this.warnings = warnings;
    }

    /** Runs the body as a call, which ends when it returns unless the ending keeps it open. */
    public <A, E extends Throwable> @Nullable Object call(
            Series series, TimedCode<A, E> body, A argument, @Nullable AsyncCompletion ending) throws E {
        CallFrame frame = null;
        try {
            frame = stacks.current().enter(series);
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        Object result = null;
        Throwable failure = null;
        try {
            result = body.run(argument);
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            if (frame != null) {
                frame.left = true;
                try {
                    result = end(frame, failure, result, ending);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
        return result;
    }

    /**
     * As {@link #call}, for woven code, which runs the body itself. That code must clear the first slot of the ticket, and
     * then have {@code ender}, which is in the second, call {@link #exit}. Null if there is nothing to end.
     */
    public Object @Nullable [] enter(Series series, Object ender) {
        Frame frame = null;
        try {
            frame = stacks.current().enter(series);
            return frame == null ? null : frame.ticket(ender);
        } catch (Throwable fault) {
            if (frame != null) {
                frame.left = true;
            }
            warnings.fault(fault);
            return null;
        }
    }

    /** As {@link #enter}, for a turn that completes a shared call. */
    public Object @Nullable [] enterFor(SharedCall call, Object ender) {
        Turn turn = begin(call, Turn.Kind.COMPLETION, false);
        if (turn == null) {
            return null;
        }
        try {
            return turn.ticket(ender);
        } catch (VirtualMachineError ignored) {
            turn.left = true;
            return null;
        }
    }

    /** Returns what the caller is to get. */
    public @Nullable Object exit(
            Object[] ticket, @Nullable Object result, @Nullable Throwable failure, @Nullable AsyncCompletion ending) {
        return end((Frame) ticket[2], failure, result, ending);
    }

    /** Whether this thread has a call open, or works for one. */
    public boolean isInUse() {
        CallStack stack = stacks.existing();
        return stack != null && stack.depth() > 0;
    }

    /** Runs the body as work for a shared call, or with null for nobody. Whatever the thread was working for stands still. */
    public <A, E extends Throwable> @Nullable Object workFor(
            @Nullable SharedCall call, Turn.Kind kind, TimedCode<A, E> body, A argument) throws E {
        Turn turn = begin(call, kind, false);
        try {
            return body.run(argument);
        } finally {
            if (turn != null) {
                turn.left = true;
                try {
                    end(turn, null, null, null);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }

    /** As {@link #workFor}, for a library that begins a turn in one callback and has {@link #endTurn} called in another. */
    public @Nullable Turn beginTurn(@Nullable SharedCall call, Turn.Kind kind) {
        return begin(call, kind, true);
    }

    /** Begins a turn for whatever this thread would work for, had no library restored a call. */
    public @Nullable Turn beginUnrestored() {
        try {
            CallStack stack = stacks.existing();
            return stack == null ? null : stack.turns.beginUnrestored();
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Ending a turn again, or on another thread, does nothing. */
    public void endTurn(@Nullable Turn turn) {
        if (turn != null && turn.thread == Thread.currentThread()) {
            turn.left = true;
            try {
                end(turn, null, null, null);
            } catch (VirtualMachineError ignored) {
            }
        }
    }

    /** The call that this thread is working for, in a form that other threads can work for too. */
    public @Nullable SharedCall current() {
        try {
            CallStack stack = stacks.existing();
            return stack == null ? null : stack.turns.current();
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a call that belongs to no thread, at the same place in the tree as another or else below its caller. */
    public @Nullable SharedCall open(Series series, @Nullable SharedCall caller, @Nullable SharedCall beside) {
        try {
            TreePosition above = caller == null ? null : caller.naming().place();
            TreePosition place = beside != null ? beside.naming().place() : series.placeBelow(above);
            return stacks.current()
                    .turns
                    .open(
                            CallIdentity.of(series, place, place == above && place.isOther()),
                            clocks.wallNanos(),
                            caller);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a call that belongs to no thread, and whose {@link CallIdentity} comes later. Left unnamed, it is not counted. */
    public @Nullable SharedCall openUnnamed(@Nullable SharedCall caller, @Nullable CostProfile profile) {
        try {
            Turns turns = stacks.current().turns;
            CallIdentity naming = caller == null
                    ? CallIdentity.later(null, turns.rootFromHere(root), profile)
                    : CallIdentity.later(caller.naming(), root, profile);
            return turns.open(naming, clocks.wallNanos(), caller);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens what is no call of its own, but has the calls made for it counted below this node too. */
    public @Nullable SharedCall openCapture(TreePosition captured) {
        try {
            SharedCall caller = current();
            TreePosition place =
                    new CapturedPosition(caller == null ? root : caller.naming().place(), captured);
            return stacks.current()
                    .turns
                    .open(
                            CallIdentity.passingOn(caller == null ? null : caller.naming(), place),
                            clocks.wallNanos(),
                            caller);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** The call whose turn this thread is in, which unlike {@link #current} shares nothing. It throws if we fail. */
    public @Nullable SharedCall innermostTurn() {
        CallStack stack = stacks.existing();
        return stack == null ? null : stack.turns.innermost();
    }

    /** A copy of the call's total so far. It throws if the clock does. */
    public Usage usedSoFar(SharedCall call) {
        return stacks.current().turns.usedSoFar(call);
    }

    /** Wall time since the call began. It throws if the clock does. */
    public long elapsed(SharedCall call) {
        return call.wallUntil(clocks.wallNanos());
    }

    /**
     * Ends a shared call and records it, the first time only.
     *
     * @return false if that happened on a thread that was not working for the call
     */
    public boolean finish(SharedCall call, Outcome outcome) {
        try {
            return !call.markFinished() || stacks.current().turns.finish(call, clocks.wallNanos(), outcome);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return true;
    }

    /** Opens a call that its opener closes by hand, as {@link SectionFrame#open} does. */
    public @Nullable SectionFrame openSection(Series series, BooleanSupplier isRecursion) {
        try {
            return SectionFrame.open(stacks.current(), series, isRecursion, warnings);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    public void closeSection(SectionFrame section) {
        section.left = true;
        try {
            SharedCall foreign = section.close();
            if (foreign != null) {
                foreign.leaveOutCpu(FOREIGN_CLOSE);
                finish(foreign, Outcome.SUCCESS);
            }
        } catch (VirtualMachineError ignored) {
            section.failedToClose = true;
        } catch (Throwable fault) {
            section.failedToClose = true;
            warnings.fault(fault);
        }
    }

    /** Stops or restarts a section's clocks. Returns whether it could. */
    public boolean setPaused(SectionFrame section, boolean paused) {
        try {
            if (paused) {
                section.pause();
            } else {
                section.resume();
            }
            return true;
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return false;
    }

    /** Reports a failure of our own, for code that prepares a call outside. */
    public void fault(Throwable fault) {
        warnings.fault(fault);
    }

    private @Nullable Turn begin(@Nullable SharedCall call, Turn.Kind kind, boolean endsByCallback) {
        try {
            CallStack stack = call == null ? stacks.existing() : stacks.current();
            return stack == null ? null : stack.turns.begin(call, kind, endsByCallback);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    private @Nullable Object end(
            Frame frame, @Nullable Throwable failure, @Nullable Object result, @Nullable AsyncCompletion ending) {
        try {
            if (ending != null
                    && result != null
                    && frame instanceof CallFrame running
                    && ending.outlivesItsMethod(result)) {
                SharedCall call = running.detach();
                return call == null ? result : ending.follow(call, result);
            }
            frame.exit(Outcome.of(failure));
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return result;
    }
}
