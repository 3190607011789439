package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.log.HeldConnection;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.StepStatistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns a log into finished calls, as far as it has been written, and can go on from there later. A call that has ended is finished
 * once a reading has given its steps their figures. The log's monitor guards it.
 */
public final class Replay {
    private final ReplayContext context;
    private final ReplayedStack stack;
    private final Steps steps = new Steps();
    private final CallCloser closer;
    private Log log;
    private int position;
    private long stepBegan;

    /** Time for which a reading lost the processor. It lies in the wall time of the caller alone. */
    private long delay;

    private boolean isInOwnWork;

    // What the thread's counters stood at after the last reading, and what looks from outside have shared out since.
    private long cpuClock = -1;
    private long allocationCounter = -1;
    private long cpuGiven;
    private long bytesGiven;

    public Replay(ReplayContext context, Log log) {
        this.context = context;
        this.log = log;
        this.stack = new ReplayedStack(context.root());
        this.closer = new CallCloser(context, log);
    }

    /** Turns to a log that is whole, that nothing has replayed, and in which no call was urgent. The last must be over. */
    public void moveTo(Log whole) {
        log = whole;
        position = 0;
        closer.moveTo(whole);
    }

    /** Replays all that has been written. */
    public void run() {
        for (int length = log.length(); position < length; ) {
            replayNext();
        }
    }

    /**
     * Replays up to a moment at which another thread has read this log's thread's clocks. That look stands in for a reading, so the
     * calls that have ended are finished, and the open ones have what they used so far. A clock without a figure gives a negative one.
     */
    public void runUntil(long now, long cpuNow, long bytesNow) {
        for (int length = log.length(); position < length && log.time(position) - now <= 0; ) {
            replayNext();
        }
        if (stack.depth() > 0 && !isInOwnWork && now - stepBegan >= 0) {
            Usage lacking = new Usage();
            lacking.leaveOut(cpuNow < 0 || cpuClock < 0 ? Quantity.CPU.bit() : 0);
            lacking.leaveOut(bytesNow < 0 || allocationCounter < 0 ? Quantity.ALLOCATION.bit() : 0);
            long cpu = lacking.has(Quantity.CPU) ? Math.max(0, cpuNow - cpuClock - cpuGiven) : 0;
            long bytes = lacking.has(Quantity.ALLOCATION) ? Math.max(0, bytesNow - allocationCounter - bytesGiven) : 0;
            lookAhead(now, cpu, bytes, lacking.gapsAlone());
        }
        closer.passOnTurns();
        for (int i = 0; i < stack.depth(); i++) {
            closer.passOnIfShared(stack.at(i));
        }
    }

    /** The calls that it has finished since the last time, oldest first. */
    public @Nullable FinishedCall take() {
        return closer.take();
    }

    /** Empties a log that it has replayed to its end, and whose thread is not appending. */
    public void rewind() {
        log.clear();
        position = 0;
    }

    public int depth() {
        return stack.depth();
    }

    /** Null in a turn for nobody. */
    public @Nullable Call callAt(int index) {
        return stack.at(index).call;
    }

    /** What an open call has used up to the last reading, here and in the turns that other logs have passed on. */
    public Usage usedBy(Call call) {
        closer.passOnTurns();
        SharedUsage ofTurns = call.usageIfAny();
        Usage used = ofTurns == null ? new Usage() : ofTurns.soFar();
        for (int i = 0; i < stack.depth(); i++) {
            if (stack.at(i).call == call) {
                used.add(stack.at(i).total);
            }
        }
        return used;
    }

    /** Enters the self CPU time that the open frames have gathered. */
    public void bill() {
        for (int i = 0; i < stack.depth(); i++) {
            for (ReplayedFrame frame = stack.at(i); frame != null; frame = frame.nextPart) {
                closer.bill(frame);
            }
        }
    }

    private void replayNext() {
        int at = position;
        int kind = log.kind(at);
        if (delay != 0 && kind != Log.END && kind != Log.DETACH && kind != Log.FINISH) {
            chargeDelay();
        }
        isInOwnWork = kind == Log.OWN_WORK;
        if (kind == Log.READING || kind == Log.RESTART) {
            position = log.next(at);
            read(at);
        } else {
            change(at, kind);
        }
    }

    /** An entry is passed as soon as the stack has changed. Should what follows fail, one call is lost. */
    private void change(int at, int kind) {
        int next = log.next(at);
        long time = log.time(at);
        ReplayedFrame ended = null;
        if (kind != Log.OPEN && time - stepBegan > 0) {
            if (stack.depth() > 0) {
                steps.add(stack.active(), time - stepBegan);
            }
            stepBegan = time;
        }
        switch (kind) {
            case Log.BEGIN, Log.TURN -> begin(at);
            case Log.END, Log.DETACH -> {
                ended = stack.at(log.index(at));
                ended.outcome = (Outcome) log.what(at);
                ended.isDetached = kind == Log.DETACH;
                stack.remove(log.index(at));
            }
            case Log.PAUSE, Log.RESUME -> stack.at(log.index(at)).setPaused(kind == Log.PAUSE, time);
            case Log.PART -> stack.switchPart(log.index(at), (Part) log.what(at), time, stepBegan);
            case Log.OPEN -> {
                stack.link(callOf(at));
                callOf(at).limitCallers();
            }
            case Log.FINISH -> {
                ended = new ReplayedFrame(callOf(at), false, callOf(at).isInFull, true);
                ended.outcome = callOf(at).outcome;
            }
            case Log.SWITCH -> ended = switchTurn(log.index(at), (Call) log.what(at));
            case Log.UPGRADE -> stack.at(log.index(at)).isInFull = true;
            case Log.GIVE_BACK -> stack.gaveBack((HeldConnection) Objects.requireNonNull(log.what(at)));
            default -> {}
        }
        position = next;
        log.forget(at);
        if (ended != null) {
            ended.endedAt = time;
            if (steps.isEmpty()) {
                closer.ended(ended);
            } else {
                steps.last().thenEnded.add(ended);
            }
        }
    }

    private Call callOf(int at) {
        return (Call) Objects.requireNonNull(log.what(at));
    }

    private void begin(int at) {
        boolean isInFull = log.has(at, Log.IN_FULL);
        boolean isRead = log.has(at, Log.READ_AT_ITS_ENDS);
        ReplayedFrame frame = log.kind(at) == Log.BEGIN
                ? stack.forCall(Objects.requireNonNull(log.what(at)), log.time(at), isInFull, isRead)
                : new ReplayedFrame((Call) log.what(at), true, isInFull, isRead);
        if (frame.isTurn) {
            closer.began(frame);
        }
        stack.put(log.index(at), frame);
    }

    private ReplayedFrame switchTurn(int index, @Nullable Call call) {
        ReplayedFrame old = stack.at(index);
        ReplayedFrame turn = new ReplayedFrame(call, true, old.isInFull, true);
        closer.began(turn);
        for (int i = index + 1; i < stack.depth(); i++) {
            stack.at(i).parent = stack.at(i).parent == old ? turn : stack.at(i).parent;
        }
        stack.put(index, turn);
        return old;
    }

    private void read(int at) {
        long wall = Math.max(0, log.time(at) - stepBegan);
        long cpu = Math.max(0, log.cpu(at) - cpuGiven);
        long bytes = Math.max(0, log.allocated(at) - bytesGiven);
        boolean isWhole = cpuGiven == 0;
        stepBegan = log.resumedAt(at);
        delay = log.delay(at);
        cpuClock = log.cpuClock(at);
        allocationCounter = log.allocationCounter(at);
        cpuGiven = bytesGiven = 0;
        if (log.kind(at) == Log.RESTART) {
            return;
        }
        ReplayedFrame top = stack.active();
        Usage more = (Usage) log.what(at);
        if (steps.isEmpty() && top != null && top.isInFull) {
            top.charge(wall, cpu, bytes, more);
            StepStatistics sample = isWhole && (more == null || more.has(Quantity.CPU)) ? top.sample() : null;
            if (sample != null) {
                sample.learn(wall, Math.max(0, wall - cpu), bytes, more);
            }
            return;
        }
        steps.add(top, wall);
        Call outermost = stack.depth() == 0 ? null : stack.at(0).call;
        Series route = outermost == null ? null : outermost.series();
        if (steps.divide(cpu, bytes) && route != null && more == null) {
            context.sampling().contradicted(route, stepBegan);
        }
        chargeSteps(more, null);
    }

    /** The step that is still going on keeps all its time off the CPU, so that its reading can give the reasons. */
    private void lookAhead(long now, long cpu, long bytes, @Nullable Usage lacking) {
        ReplayedFrame running = stack.active();
        long until = log.runningUntil(position, now);
        if (until != now && running != null) {
            if (until - stepBegan > 0) {
                steps.add(running, until - stepBegan);
                stepBegan = until;
            }
            running = running.parent;
        }
        steps.add(running, now - stepBegan);
        var unused = steps.divide(cpu, bytes);
        Steps.Step open = steps.last();
        open.wall = Math.min(open.wall, open.cpu);
        stepBegan += open.wall;
        cpuGiven += cpu;
        bytesGiven += bytes;
        chargeSteps(lacking, open);
    }

    private void chargeSteps(@Nullable Usage more, Steps.@Nullable Step open) {
        Steps.Step waiting = more == null ? null : steps.mostWaiting();
        Usage lacking = more == null ? null : more.gapsAlone();
        boolean hasWaits = (context.unmeasured() & Quantity.WAIT_OTHER.bit()) == 0;
        for (int i = 0, count = steps.take(); i < count; i++) {
            Steps.Step step = steps.get(i);
            Usage known = step == waiting ? more : lacking;
            if (step.frame != null) {
                step.frame.charge(
                        step.wall, step.cpu, step.bytes, hasWaits && step != open ? Steps.explain(step, known) : known);
            }
            for (int j = 0; j < step.thenEnded.size(); j++) {
                closer.ended(step.thenEnded.get(j));
            }
            step.frame = null;
            step.thenEnded.clear();
        }
    }

    private void chargeDelay() {
        ReplayedFrame top = stack.active();
        Usage queued = new Usage();
        queued.add(Quantity.WAIT_PROCESSOR, delay);
        delay = 0;
        if (top != null) {
            top.addToTotals(0, 0, 0, queued);
        }
    }
}
