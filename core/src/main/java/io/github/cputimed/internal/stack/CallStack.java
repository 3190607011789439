package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.OwnCpu;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.WindowedClock;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One thread's open calls, innermost last. Only that thread may use it.
 *
 * <p>Every step that the thread's clock takes is charged to one frame, the innermost. That is the frame's self usage, so self
 * figures never overlap. A call's total is its own and its callees' self usage.
 */
public class CallStack extends FrameStack {
    /** Deeper recursion through other timers gets no frame: its self time goes to its caller. */
    private static final int MAX_RECURSION_FRAMES = 256;

    /** A thread is busy if its last call ended no longer ago than this. */
    private static final long BUSY = 50_000_000;

    /** Our own CPU time is reported in amounts of this size, or of a hundredth of it between calls. */
    private static final long OWN_CPU = 100_000;

    public final Turns turns = new Turns(this);

    final Thread thread = Thread.currentThread();
    final WindowedClock clock;
    final Recorder recorder;
    final BatchRecorder batches;
    final UnverifiedCalls guesses;
    private final OwnCpu ownCpu;

    /** Whether another thread can find it, and so take the calls that it holds. */
    boolean isOnTheRegistry;

    /** The CPU time of its outermost frames that have ended. */
    long covered;

    private int roots;
    private long recordingARoot;

    /** What the stacks of an application share. */
    record Context(
            Calibration calibration,
            SlowCallLog slowCalls,
            RepeatedStatements repeats,
            Supplier<@Nullable String> traceIds,
            BatchRecorder batches) {}

    @SuppressWarnings("unused")
    static CallStack create(Context context) {
        return new CallStack(context) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }

    private CallStack(Context context) {
        clock = WindowedClock.create(context.calibration);
        recorder = new Recorder(
                this, context.calibration.unmeasured(), context.slowCalls, context.repeats, context.traceIds);
        batches = context.batches;
        guesses = new UnverifiedCalls(this, batches);
        ownCpu = context.calibration.ownCpu;
    }

    /** Opens a call. Null means recursion, or a call from a sink: whatever is open takes in its time. */
    public final @Nullable CallFrame enter(Series series) {
        if (recorder.isBusy()) {
            return null;
        }
        if (depth == 0) {
            return pushCall(reusable(series, series.placeBelow(null)), false, false);
        }
        dropDead();
        CallFrame outermost = findOpen(series.timer());
        if (outermost == null) {
            TreePosition above = activePlace();
            TreePosition place = series.placeBelow(above);
            return pushCall(reusable(series, place), false, place == above);
        }
        return outermost == active() || depth >= MAX_RECURSION_FRAMES
                ? null
                : pushCall(reusable(outermost.series, outermost.place), true, false);
    }

    final void exit(Frame frame, Outcome outcome) {
        int index = settle(frame, true);
        if (index >= 0) {
            end(index, outcome);
            afterRecording();
        }
    }

    final @Nullable SharedCall detach(CallFrame frame) {
        if (frame.isRecursion) {
            exit(frame, Outcome.SUCCESS);
            return null;
        }
        int index = settle(frame, false);
        SharedCall call = turns.share(index);
        if (call != null) {
            remove(index);
            call.add(frame.total);
            recorder.recordSelf(frame);
            afterRecording();
        }
        return call;
    }

    /** Reads the clock, and charges the step to whatever the thread was working for. */
    final void charge() {
        charge(false, false);
    }

    /** As {@link #charge()}, where the next step is this frame's. */
    final void chargeBefore(@Nullable Frame next) {
        chargeBefore(next, false);
    }

    /** Lets go of the entries that no guess can touch, and skips the cost of it all. */
    final void afterRecording() {
        if (clock.isBusy && !clock.unchecked && (guesses.isFull() || !mayGuess(active()))) {
            guesses.release();
        }
        skipOwnCost();
    }

    /** Throws away the step since the last read, which went on our own bookkeeping. */
    final void skipOwnCost() {
        if (depth == 0) {
            rest();
            return;
        }
        Frame next = active();
        clock.read(false, mayGuess(next) ? CostProfile.SLACK : WindowedClock.NO_GUESS);
        if (turns.contribution != null) {
            turns.contribution.skip(clock);
        }
        if (clock.guessed && !clock.unchecked) {
            guesses.check(null, clock);
        }
        clock.ownCpu += Math.max(0, clock.get(Quantity.CPU) - (clock.guessed ? clock.lost : 0));
        clock.lostInReading += Math.max(0, clock.get(Quantity.WAIT_PROCESSOR));
        chargeLossInReading();
        if (clock.isBusy && !clock.unchecked && GuessingRules.waits(next)) {
            expectAWait();
        }
        reportOwnCpu(OWN_CPU);
    }

    private void chargeBefore(@Nullable Frame next, boolean leaveNoDoubt) {
        CostProfile profile = clock.isBusy && next != null ? next.profile() : null;
        boolean waits = profile != null && profile.waits();
        charge(leaveNoDoubt && profile == null, !waits && mayGuess(next));
        if (waits || (clock.isBusy && profile == null && leaveNoDoubt)) {
            expectAWait();
        }
    }

    private void charge(boolean leaveNoDoubt, boolean nextMayGuess) {
        Frame top = active();
        clock.read(
                leaveNoDoubt,
                nextMayGuess && !guesses.isFull() ? GuessingRules.longestGuess(top) : WindowedClock.NO_GUESS);
        if (top != null) {
            top.total.add(clock);
            top.self.add(clock);
        }
        if (turns.contribution != null) {
            turns.contribution.charge(clock);
        }
        if (clock.guessed) {
            noteGuess(top);
        } else if (clock.lost > CostProfile.SLACK) {
            GuessingRules.noteLoss(top, clock);
        }
        if (clock.quota > 0) {
            chargeQuota();
        }
    }

    private void noteGuess(@Nullable Frame top) {
        if (top != null) {
            top.guessed += (int) Math.min(Integer.MAX_VALUE / 2, Math.max(0, clock.get(Quantity.CPU)));
        }
        if (!clock.unchecked) {
            guesses.check(top, clock);
        }
    }

    private boolean mayGuess(@Nullable Frame frame) {
        return clock.isBusy && GuessingRules.mayGuess(frame);
    }

    private void expectAWait() {
        clock.expectAWait();
        if (turns.contribution != null) {
            turns.contribution.skip(clock);
        }
    }

    /** No read follows the recording of an outermost call, so its cost is measured only now and then. */
    private void rest() {
        if (roots++ % 16 == 0) {
            recordingARoot = Math.min(OWN_CPU / 4, clock.sinceTheLastRead());
        }
        clock.ownCpu += recordingARoot;
        reportOwnCpu(OWN_CPU / 100);
        clock.rest();
    }

    private void reportOwnCpu(long atLeast) {
        if (clock.ownCpu >= atLeast) {
            ownCpu.add(clock.ownCpu);
            clock.ownCpu = 0;
        }
    }

    final void dropDead() {
        while (depth > 0 && (frameAt(depth - 1).isDead() || hasAnOrphanOnTop())) {
            // An orphan's handle may still be used, and must find it over.
            frameAt(depth - 1).left = true;
            drop(depth - 1);
        }
    }

    /** Removes a frame whose end was missed. It is not counted as a call. */
    final void drop(int index) {
        forget(remove(index));
    }

    final CallFrame pushCall(CallFrame frame, boolean isRecursion, boolean nestedInItsPlace) {
        frame.isRecursion = isRecursion;
        frame.nestedInItsPlace = nestedInItsPlace;
        CostProfile profile = frame.series.timer().profile();
        // Now and then a call is read and recorded in full, which gives its meters an exemplar of its trace.
        profile = profile != null && profile.isFirstIn(batches.round()) ? null : profile;
        if (depth == 0 && recorder.keepsSlowCalls()) {
            var unused = frame.callees();
        }
        if (frame.profile != profile) {
            frame.profile = profile;
        }
        push(frame, frame.series.timer().quota.isDue());
        return frame;
    }

    /** The frame joins the stack last of all, so a failure on the way leaves nothing behind. */
    final void push(Frame frame, boolean leaveNoDoubt) {
        if (depth + 1 == frames.length) {
            frames = Arrays.copyOf(frames, 2 * frames.length);
        }
        if (depth == 0) {
            restart(frame, leaveNoDoubt);
        } else {
            chargeBefore(frame, leaveNoDoubt);
            chargeLossInReading();
        }
        if (frames[depth] != frame) {
            if (frames[depth] instanceof CallFrame reusable) {
                reusable.letGo();
                frame.displaced = reusable;
            }
            frames[depth] = frame;
        }
        frame.wallStart = clock.resumedAt;
        depth++;
    }

    private void restart(Frame root, boolean leaveNoDoubt) {
        boolean isRequest = root instanceof Turn turn && turn.kind == Turn.Kind.OWN;
        long lastUsed = clock.stoppedAt;
        CostProfile profile = root.profile();
        boolean isBusy = isOnTheRegistry && batches.isOn();
        if (isBusy && root instanceof Turn && profile != null && !profile.waits()) {
            clock.restartForARequest();
        } else {
            clock.restart(leaveNoDoubt);
        }
        clock.isBusy = isBusy && (isRequest || (lastUsed != 0 && clock.resumedAt - lastUsed < BUSY));
        clock.lostInReading = 0;
    }

    private void chargeQuota() {
        for (int i = 0; i < depth; i++) {
            if (frames[i] instanceof CallFrame call) {
                call.series.timer().quota.add(clock.quota);
            }
        }
        clock.quota = 0;
    }

    /** A reading at a callee's start or end lies in the caller's wall time alone. */
    private void chargeLossInReading() {
        long lost = clock.lostInReading;
        Frame top = lost == 0 ? null : active();
        if (top != null) {
            clock.lostInReading = 0;
            top.total.add(Quantity.WAIT_PROCESSOR, lost);
            if (turns.contribution != null) {
                turns.contribution.add(Quantity.WAIT_PROCESSOR, lost);
            }
        }
    }

    private CallFrame reusable(Series series, TreePosition place) {
        if (frames[depth] instanceof CallFrame frame) {
            frame.reuse(series, place);
            return frame;
        }
        return CallFrame.reusable(this, series, place);
    }

    /** Stops the frame's clock and ends what was left open inside it. Returns its index, or -1 if it is gone. */
    private int settle(Frame frame, boolean endsHere) {
        int index = depth - 1;
        while (index >= 0 && frames[index] != frame) {
            index--;
        }
        if (index >= 0) {
            charge(false, clock.isBusy && endsHere && index == depth - 1 && mayBeHeldUnread(frame));
            if (index < depth - 1) {
                endInner(index);
            }
        }
        return index;
    }

    private boolean mayBeHeldUnread(Frame frame) {
        Frame caller = activeWithout(frame);

        return frame instanceof CallFrame call
                && call.profile != null
                && !GuessingRules.waits(caller)
                && mayGuess(caller)
                && !recorder.isNearlySlow(clock.resumedAt - call.wallStart);
    }

    /** Calls are their opener's to end. One that is still running inside a closing section stays open. */
    private void endInner(int index) {
        int last = index;
        while (last + 1 < depth
                && (frames[last + 1] instanceof SectionFrame
                        || frameAt(last + 1).isDead())) {
            last++;
        }
        for (int i = last; i > index; i--) {
            if (frames[i] instanceof SectionFrame section && section.markClosed()) {
                end(i, Outcome.SUCCESS);
            } else {
                drop(i);
            }
        }
    }

    private void end(int index, Outcome outcome) {
        Frame frame = remove(index);
        if (!(frame instanceof CallFrame call) || call.isRecursion) {
            forget(frame);
            return;
        }
        for (int i = index; i < depth && frames[i] instanceof CallFrame inner && !SectionFrame.isPaused(call); i++) {
            call.total.add(inner.total);
        }
        int caller = activeBelow(index);
        recorder.recordCall(call, clock.stoppedAt, outcome, caller < 0 ? null : frames[caller]);
    }

    /** Records no more of a frame than its self usage. */
    private void forget(Frame frame) {
        if (frame.shared != null && frame instanceof CallFrame) {
            frame.shared.close();
        }
        recorder.recordSelf(frame);
        if (frame instanceof CallFrame call) {
            recorder.abandon(call);
        }
    }

    private Frame remove(int index) {
        Frame frame = frameAt(index);
        int caller = activeBelow(index);
        boolean isReusable = !(frame instanceof Turn || frame instanceof SectionFrame);
        if (index < depth - 1 || !isReusable) {
            System.arraycopy(frames, index + 1, frames, index, depth - 1 - index);
            frames[depth - 1] = isReusable ? frame : frame.displaced;
        }
        covered += index == 0 ? Math.max(0, frame.total.get(Quantity.CPU)) : 0;
        depth--;
        frame.index = index;
        frame.callerIndex = caller;
        CostProfile profile = frame.profile();
        if (profile != null) {
            profile.ended();
        }
        if (frame instanceof Turn turn) {
            if (turn.kind == Turn.Kind.OWN && turn.shared != null) {
                turn.shared.add(turn.total);
            }
            turns.switchContribution();
        } else if (caller >= 0) {
            frameAt(caller).total.add(frame.total);
        }
        return frame;
    }
}
