package io.github.cputimed.internal.tracking;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.log.HeldConnection;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.writer.Frame;
import io.github.cputimed.internal.writer.OpenSection;
import io.github.cputimed.internal.writer.Turn;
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

    private final TimedThreads threads;
    private final OpenFrames frames;
    private final Clocks clocks;
    private final Warnings warnings;

    public CallTracker(TimedThreads threads, Clocks clocks, Warnings warnings) {
        this.threads = threads;
        this.frames = new OpenFrames(threads);
        this.clocks = clocks;
        this.warnings = warnings;
    }

    public OpenFrames frames() {
        return frames;
    }

    /** Runs the body as a call, which ends when it returns unless the ending keeps it open. */
    public <A, E extends Throwable> @Nullable Object call(
            Series series, TimedCode<A, E> body, A argument, @Nullable AsyncCompletion ending) throws E {
        TimedThread thread = null;
        Frame frame = null;
        try {
            thread = threads.current();
            frame = thread.enterIfReady(series);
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
            if (thread != null && frame != null) {
                frame.left = true;
                try {
                    result = end(thread, frame, failure, result, ending);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
        return result;
    }

    /** As {@link #call}, where the replay is to find the series. */
    public <A, E extends Throwable> @Nullable Object callNamedLate(LateName name, TimedCode<A, E> body, A argument)
            throws E {
        TimedThread thread = null;
        Frame frame = null;
        try {
            thread = threads.current();
            frame = thread.enterUnlessItJoins(name);
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        Throwable failure = null;
        try {
            return body.run(argument);
        } catch (Throwable thrown) {
            failure = thrown;
            throw thrown;
        } finally {
            if (thread != null && frame != null) {
                frame.left = true;
                try {
                    var unused = end(thread, frame, failure, null, null);
                } catch (VirtualMachineError ignored) {
                }
            }
        }
    }

    /** Counts a connection, which was held and in use for so long, towards the route or job that this thread is working for. */
    public void gaveBack(long held, long inUse) {
        try {
            TimedThread thread = threads.existing();
            if (thread != null && thread.isReady() && thread.depth() > 0) {
                HeldConnection connection = new HeldConnection(held, inUse, clocks.wallNanos());
                thread.log().add(Log.GIVE_BACK, 0, connection, thread.stepBegan());
            }
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    /**
     * As {@link #call}, for woven code, which runs the body itself. That code must clear the first slot of the ticket, and
     * then have {@code ender}, which is in the second, call {@link #exit}. Null if there is nothing to end.
     */
    public Object @Nullable [] enter(Series series, Object ender) {
        Frame frame = null;
        try {
            TimedThread thread = threads.current();
            frame = thread.enterIfReady(series);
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
            return turn.ticket(ender);
        } catch (VirtualMachineError ignored) {
            turn.left = true;
            return null;
        }
    }

    /** Returns what the caller is to get. */
    public @Nullable Object exit(
            Object[] ticket, @Nullable Object result, @Nullable Throwable failure, @Nullable AsyncCompletion ending) {
        return end(threads.current(), (Frame) ticket[2], failure, result, ending);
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
            TimedThread thread = threads.existing();
            return thread == null ? null : SharedCalls.beginUnrestored(thread);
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

    /** The call that this thread is working for, in a form that other threads can work for too. That may take a replay. */
    public @Nullable Call current() {
        try {
            TimedThread thread = threads.existing();
            return thread == null ? null : SharedCalls.current(thread);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a call that belongs to no thread, at the same place in the tree as another or else below its caller. */
    public @Nullable Call open(Series series, @Nullable Call caller, @Nullable Call beside) {
        try {
            Call call = new Call(series);
            if (beside != null) {
                call.placeBeside(beside);
                call.isCaptured = beside.isCaptured;
            }
            SharedCalls.openBelow(threads.current(), call, caller, clocks.wallNanos());
            return call;
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens such a call below whatever this thread is running, or else below the other. Left unnamed, it is not counted. */
    public boolean openHere(Call call, @Nullable Call otherwise) {
        try {
            SharedCalls.openHere(threads.current(), call, otherwise, clocks.wallNanos());
            return true;
        } catch (Throwable fault) {
            warnings.fault(fault);
            return false;
        }
    }

    /**
     * As {@link #openHere}, for a call that mostly has one {@linkplain Turn.Kind#OPENING turn} right away, and then ends. Inside another
     * call that is two entries in all, with no reading unless its figures must be exact.
     */
    public boolean openForATurn(Call call, @Nullable Call otherwise, boolean mustBeExact) {
        try {
            if (SharedCalls.openForATurn(threads.current(), call, mustBeExact)) {
                return true;
            }
        } catch (Throwable fault) {
            warnings.fault(fault);
            return false;
        }
        return openHere(call, otherwise);
    }

    /**
     * Ends a call that belongs to no thread, the first time only.
     *
     * @return false if that happened on a thread that was not working for the call
     */
    public boolean finish(Call call, Outcome outcome) {
        try {
            return call.isFinished() || SharedCalls.finish(threads.current(), call, outcome, clocks);
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return true;
    }

    /** Opens a section of the application's, as {@link OpenSections#open} does. */
    public @Nullable OpenSection openSection(Series series, BooleanSupplier isRecursion) {
        try {
            return OpenSections.open(threads.current(), series, isRecursion, warnings);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Opens a request or a view, which a hook names later and closes on the same thread. */
    public @Nullable OpenSection openUnnamed(Subject kind, Call call) {
        try {
            TimedThread thread = threads.current();
            if (!thread.isReady()) {
                return null;
            }
            OpenSection section = new OpenSection();
            section.call = call;
            call.kind = kind;
            thread.begin(section, kind, call, call.startsATree());
            return section;
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    /** Has a frame of this thread's go on in another part, or with null in its own code. */
    public void switchPart(Frame whole, @Nullable Part part) {
        try {
            TimedThread thread = threads.current();
            if (thread.isReady()) {
                thread.switchPart(whole, part);
            }
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    /** Without an outcome its call goes on, for other threads to work for and to {@link #finish}. */
    public void closeSection(OpenSection section, @Nullable Outcome outcome) {
        try {
            if (section.thread == Thread.currentThread()) {
                TimedThread thread = threads.current();
                if (outcome == null) {
                    thread.share();
                }
                section.left = true;
                thread.end(section, outcome == null ? Log.DETACH : Log.END, outcome);
                OpenSection twin = section.twin;
                section.twin = null;
                if (twin != null && twin.isOpenHere()) {
                    thread.setPaused(twin, false);
                }
            } else if (section.call instanceof Call call && outcome != null) {
                section.left = true;
                call.usage().leaveOutCpu(FOREIGN_CLOSE);
                finish(call, outcome);
            }
        } catch (VirtualMachineError ignored) {
            section.left = section.failedToClose = true;
        } catch (Throwable fault) {
            section.left = section.failedToClose = true;
            warnings.fault(fault);
        }
    }

    /** Stops or restarts a section's clocks. Returns whether it could. */
    public boolean setPaused(OpenSection section, boolean paused) {
        try {
            TimedThread thread = threads.current();
            if (section.isOpenHere() && !thread.isRecording()) {
                thread.setPaused(section, paused);
                var unused = thread.isReady();
            }
            return true;
        } catch (VirtualMachineError ignored) {
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return false;
    }

    /** Reads the rest of a request in full if its route is quiet, or has had no call. It throws if the clock does. */
    public void routed(OpenSection request, @Nullable Series route) {
        if ((route == null || !route.isBusy(request.began)) && request.isOpenHere()) {
            threads.current().upgrade(request);
        }
    }

    /** Gives a call the trace that has begun inside it, as a request's does. */
    public void noteTrace(Call call) {
        try {
            call.traceId = call.traceId != null ? call.traceId : threads.traceId();
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    /** A copy of the call's total so far. It throws if the clock does. */
    public Usage usedSoFar(Call call) {
        return threads.current().usedSoFar(call);
    }

    /** As {@link TimedThread#cpuSince}. It throws if the clock does. */
    public long cpuSince(Turn turn, long noticeable) {
        TimedThread thread = threads.existing();
        return thread == null ? 0 : thread.cpuSince(turn, noticeable);
    }

    /** Wall time since a call began that belongs to no thread. It throws if the clock does. */
    public long elapsed(Call call) {
        return call.wallUntil(clocks.wallNanos());
    }

    /** Reports a failure of our own, for code that prepares a call outside. */
    public void fault(Throwable fault) {
        warnings.fault(fault);
    }

    private @Nullable Turn begin(@Nullable Call call, Turn.Kind kind, boolean endsByCallback) {
        try {
            TimedThread thread = call == null ? threads.existing() : threads.current();
            return thread == null ? null : SharedCalls.begin(thread, call, kind, endsByCallback);
        } catch (Throwable fault) {
            warnings.fault(fault);
            return null;
        }
    }

    private void end(Turn turn) {
        try {
            threads.current().end(turn, Log.END, null);
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
    }

    private @Nullable Object end(
            TimedThread thread,
            Frame frame,
            @Nullable Throwable failure,
            @Nullable Object result,
            @Nullable AsyncCompletion ending) {
        try {
            if (ending != null && result != null && ending.outlivesItsMethod(result)) {
                thread.share();
                // Recursion has no series, and is no call of its own.
                if (frame.call instanceof Call call && call.series() != null) {
                    thread.end(frame, Log.DETACH, null);
                    return ending.follow(call, result);
                }
            }
            thread.end(frame, Log.END, Outcome.of(failure));
        } catch (Throwable fault) {
            warnings.fault(fault);
        }
        return result;
    }
}
