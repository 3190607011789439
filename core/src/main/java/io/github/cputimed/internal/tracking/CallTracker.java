package io.github.cputimed.internal.tracking;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.StepSample;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stack.CallStack;
import io.github.cputimed.internal.stack.Frame;
import io.github.cputimed.internal.stack.OpenSection;
import io.github.cputimed.internal.stack.OpenSections;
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
        CallStack stack = null;
        Frame frame = null;
        try {
            stack = stacks.current();
            frame = stack.enter(series);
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
            if (stack != null && frame != null) {
                frame.left = true;
                try {
                    result = end(stack, frame, failure, result, ending);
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
    public Object @Nullable [] enterFor(Call call, Object ender) {
        Turn turn = begin(call, Turn.Kind.COMPLETION, false);
        if (turn == null) {
            return null;
        }
        try {
            return Turns.ticket(stacks.current(), turn, ender);
        } catch (VirtualMachineError ignored) {
            turn.left = true;
            return null;
        }
    }

    /** Returns what the caller is to get. */
    public @Nullable Object exit(
            Object[] ticket, @Nullable Object result, @Nullable Throwable failure, @Nullable AsyncCompletion ending) {
        return end(stacks.current(), (Frame) ticket[2], failure, result, ending);
    }

    /** Whether this thread has a call open, or works for one. */
    public boolean isInUse() {
        CallStack stack = stacks.existing();
        return stack != null && stack.depth() > 0;
    }

    /** Runs the body as work for a shared call, or with null for nobody. Whatever the thread was working for stands still. */
    public <A, E extends Throwable> @Nullable Object workFor(
            @Nullable Call call, Turn.Kind kind, TimedCode<A, E> body, A argument) throws E {
        Turn turn = begin(call, kind, false);
        try {
            return body.run(argument);
        } finally {
            if (turn != null) {
                turn.left = true;
                try {
                    end(turn);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }

    /** As {@link #workFor}, for a library that begins a turn in one callback and has {@link #endTurn} called in another. */
    public @Nullable Turn beginTurn(@Nullable Call call, Turn.Kind kind) {
        return begin(call, kind, true);
    }

    /** Begins a turn for whatever this thread would work for, had no library restored a call. */
    public @Nullable Turn beginUnrestored() {
        try {
            CallStack stack = stacks.existing();
            return stack == null ? null : Turns.beginUnrestored(stack);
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
                end(turn);
            } catch (VirtualMachineError ignored) {
            }
        }
    }

    /** The call that this thread is working for, in a form that other threads can work for too. */
    public @Nullable Call current() {
        try {
            CallStack stack = stacks.existing();
            return stack == null ? null : Turns.current(stack);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a call that belongs to no thread, at the same place in the tree as another or else below its caller. */
    public @Nullable Call open(Series series, @Nullable Call caller, @Nullable Call beside) {
        try {
            return Turns.open(stacks.current(), new Call().begin(series, caller, beside), clocks.wallNanos());
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a call that belongs to no thread, and whose name comes later. Left unnamed, it is not counted. */
    public @Nullable UnnamedCall openUnnamed(@Nullable Call caller, @Nullable StepSample ofItsKind) {
        try {
            CallStack stack = stacks.current();
            // A call that starts a tree of its own is still wanted by a capture around it.
            Call here = caller == null ? Turns.current(stack) : null;
            boolean isCaptured = here != null && here.isCaptured;
            UnnamedCall call = new UnnamedCall(
                    caller, here != null && isCaptured ? here.place().movedTo(root) : root, ofItsKind);
            call.isCaptured |= isCaptured;
            return Turns.open(stack, call, clocks.wallNanos());
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens what is no call of its own, but has the calls made for it counted below this node too. */
    public @Nullable Call openCapture(TreePosition captured) {
        try {
            Call caller = current();
            UnnamedCall call = new UnnamedCall(caller, root, null);
            call.dissolveInto(caller, new CapturedPosition(caller == null ? root : caller.place(), captured));
            call.isCaptured = true;
            return Turns.open(stacks.current(), call, clocks.wallNanos());
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** As {@link CallStack#chooseAgain}. It throws if the clock does. */
    public void routed(Call request) {
        stacks.current().chooseAgain(request);
    }

    /** Gives a call the trace that has begun inside it, as a request's does. */
    public void noteTrace(Call call) {
        try {
            call.traceId = call.traceId != null ? call.traceId : stacks.traceId();
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    /** A copy of the call's total so far. It throws if the clock does. */
    public Usage usedSoFar(Call call) {
        return Turns.usedSoFar(stacks.current(), call);
    }

    /** Wall time since the call began. It throws if the clock does. */
    public long elapsed(Call call) {
        return call.wallUntil(clocks.wallNanos());
    }

    /**
     * Ends a shared call and records it, the first time only.
     *
     * @return false if that happened on a thread that was not working for the call
     */
    public boolean finish(Call call, Outcome outcome) {
        try {
            return !call.markFinished() || Turns.finish(stacks.current(), call, clocks.wallNanos(), outcome);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return true;
    }

    /** Opens a call that its opener closes by hand, as {@link OpenSections#open} does. */
    public @Nullable OpenSection openSection(Series series, BooleanSupplier isRecursion) {
        try {
            return OpenSections.open(stacks.current(), series, isRecursion, warnings);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    public void closeSection(OpenSection section) {
        section.left = true;
        try {
            if (section.thread != Thread.currentThread()) {
                section.call.usage().leaveOutCpu(FOREIGN_CLOSE);
                finish(section.call, Outcome.SUCCESS);
            } else if (section.call.markFinished()) {
                OpenSections.close(stacks.current(), section);
            }
        } catch (VirtualMachineError ignored) {
            section.failedToClose = true;
        } catch (Throwable fault) {
            section.failedToClose = true;
            warnings.fault(fault);
        }
    }

    /** Stops or restarts a section's clocks. Returns whether it could. */
    public boolean setPaused(OpenSection section, boolean paused) {
        try {
            OpenSections.setPaused(stacks.current(), section, paused);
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

    private @Nullable Turn begin(@Nullable Call call, Turn.Kind kind, boolean endsByCallback) {
        try {
            CallStack stack = call == null ? stacks.existing() : stacks.current();
            return stack == null ? null : Turns.begin(stack, call, kind, endsByCallback);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    private void end(Turn turn) {
        try {
            stacks.current().exit(turn, Outcome.SUCCESS);
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    private @Nullable Object end(
            CallStack stack,
            Frame frame,
            @Nullable Throwable failure,
            @Nullable Object result,
            @Nullable AsyncCompletion ending) {
        try {
            if (ending != null && result != null && ending.outlivesItsMethod(result)) {

                Call call = stack.detach(frame);
                return call == null ? result : ending.follow(call, result);
            }
            stack.exit(frame, Outcome.of(failure));
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return result;
    }
}
