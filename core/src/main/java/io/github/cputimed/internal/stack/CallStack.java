package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.UnnamedCall;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.StepSample;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Opens and ends one thread's frames. Only that thread may use it. */
public final class CallStack extends ChargingStack {
    /** Deeper recursion through other timers gets no frame: its self time goes to its caller. */
    private static final int MAX_RECURSION_FRAMES = 256;

    /** A long job is sampled in runs of so many calls, as if each run were a request. */
    private static final int CALLS_IN_A_RUN = 256;

    final Thread thread = Thread.currentThread();
    final Recorder recorder;
    private final Calibration calibration;

    /** The CPU time of its outermost frames that have ended. */
    long covered;

    private boolean isInTheSample;
    private int leftInTheRun;

    CallStack(Calibration calibration, Recorder recorder) {
        super(calibration);
        this.calibration = calibration;
        this.recorder = recorder;
    }

    /** Opens a call. Null means recursion, or a call from a sink: whatever is open takes in its time. */
    public @Nullable Frame enter(Series series) {
        if (!isReady()) {
            return null;
        }
        Frame same = findOpen(series.timer());
        if (same == null) {
            return open(choose(spare().reusable.begin(series, activeCall())), null);
        }
        return same == active() || depth >= MAX_RECURSION_FRAMES ? null : open(recursionOf(same), null);
    }

    /** Ends the frame of this call or handle, unless it is gone, with the sections that were left open inside it. */
    public void exit(Object frameOrHandle, Outcome outcome) {
        int index = settle(frameOrHandle);
        if (index >= 0) {
            end(index, outcome);
            skipOwnCost();
        }
    }

    /** Takes the call off this thread without ending it. Null for recursion, which is not a call of its own. */
    public @Nullable Call detach(Frame frame) {
        int index = settle(frame);
        Call call = index < 0 || frame.call == null || frame.call.series() == null ? null : recorder.share(frame.call);
        if (call != null) {
            call.usage().add(frame.total, 0);
        }
        if (index >= 0) {
            end(index, null);
            skipOwnCost();
        }
        return call;
    }

    /** Drops the frames whose end was missed. Returns false while a sink runs, whose calls are not timed. */
    boolean isReady() {
        while (!recorder.isBusy && hasADeadTop()) {
            drop(depth - 1);
        }
        return !recorder.isBusy;
    }

    /** Decides how closely a new call is measured. A request or job that is in the sample takes its callees with it. */
    Call choose(Call call) {
        StepSample sample = call.sample;
        if (sample == null || call.isCaptured) {
            call.detail = Detail.FULL;
            return call;
        }
        boolean isQuiet = calibration.chooser.isQuiet(
                sample, depth == 0 ? calibration.clocks().wallNanos() : clock.resumedAt);
        if (depth == 0 || leftInTheRun-- <= 0) {
            beginRun(calibration.chooser.draw());
        }
        call.detail = isQuiet || isInTheSample ? Detail.FULL : call.openCaller() == null ? Detail.ENDS : Detail.LIGHT;
        return call;
    }

    /** Reads the rest of a request in full if its route, which is known only now, turns out to be quiet. */
    public void chooseAgain(Call request) {
        StepSample sample = request.sample;
        Frame frame = depth == 0 ? null : frameAt(0);
        boolean isQuiet = sample == null
                || calibration.chooser.isQuiet(sample, calibration.clocks().wallNanos());
        if (isQuiet && frame != null && frame.call == request && frame.detail != Detail.FULL) {
            charge();
            frame.detail = Detail.FULL;
            request.detail = Detail.FULL;
            clock.prepareWaits(true);
            beginRun(true);
        }
    }

    /** A call to a timer that is open further out has self time, but is not counted. */
    Call recursionOf(Frame outer) {
        Call same = Objects.requireNonNull(outer.call);
        UnnamedCall call = new UnnamedCall(activeCall(), same.place(), same.sample);
        call.dissolveInto(same, same.place());
        call.detail = same.detail;
        return call;
    }

    /** The one way in which a frame is opened. */
    Frame open(@Nullable Call call, @Nullable Handle handle) {
        Frame frame = spare();
        frame.reuse(call, handle, call == null ? Detail.FULL : call.detail);
        if (frame.detail == Detail.LIGHT && (depth == 0 || !frame.isNested())) {
            frame.detail = Detail.ENDS;
        }
        if (depth == 0) {
            beginRun(frame.detail == Detail.FULL);
            // A call that was asked for is always read, so that says nothing of its callees.
            leftInTheRun = call == null || call.sample == null ? 0 : leftInTheRun;
        }
        Series series = call == null || frame.turn() != null ? null : call.series();
        push(frame, series == null || series.timer().quota.isDue());
        if (call != null && frame.turn() == null) {
            call.wallStart = frame.wallStart;
        }
        return frame;
    }

    /** Removes a frame whose end was missed. It is not counted as a call. */
    void drop(int index) {
        Frame frame = frameAt(index);
        if (frame.call != null && frame.turn() == null) {
            // One that another thread has closed is that thread's to count.
            recorder.abandon(recorder.share(frame.call));
        }
        end(index, null);
    }

    private void beginRun(boolean inTheSample) {
        isInTheSample = inTheSample;
        leftInTheRun = CALLS_IN_A_RUN;
    }

    /** Stops the frame's clock and ends what was left open inside it. Returns its index, or -1 if it is gone. */
    private int settle(Object frameOrHandle) {
        int index = indexOf(frameOrHandle);
        if (index >= 0) {
            Frame next = activeBelow(index);
            charge(next == null ? frameAt(index) : next, frameAt(index).detail != Detail.LIGHT, false);
            endInner(index);
        }
        return index;
    }

    /** Calls are their opener's to end. One that is still running inside a closing section stays open. */
    private void endInner(int index) {
        int last = index;
        while (last + 1 < depth
                && (frameAt(last + 1).handle instanceof OpenSection
                        || frameAt(last + 1).isDead())) {
            last++;
        }
        for (int i = last; i > index; i--) {
            if (frameAt(i).handle instanceof OpenSection section && section.call.markFinished()) {
                end(i, Outcome.SUCCESS);
            } else {
                drop(i);
            }
        }
    }

    /** The one way in which a frame ends. Without an outcome, or for a turn, only its self usage is recorded. */
    void end(int index, @Nullable Outcome outcome) {
        Frame frame = frameAt(index);
        Frame under = activeBelow(index);
        Frame below = frame.isNested() ? under : null;
        if (under != null) {
            under.stoodStill += frame.isNested() ? frame.stoodStill : clock.stoppedAt - frame.wallStart;
        }
        Call call = frame.call;
        Turn turn = frame.turn();
        if (call != null && index < depth - 1) {
            recorder.share(call);
        }
        if (frame.reusable.isShared()) {
            frame.reusable = new Call();
        }
        takeOut(index);
        covered += index == 0 ? Math.max(0, frame.total.get(Quantity.CPU)) : 0;
        if (frame.handle != null) {
            frame.handle.left = true;
        }
        if (below != null) {
            below.total.add(frame.total);
        } else if (!frame.isNested()) {
            switchContribution();
        }
        frame.takeOffBilled();
        if (call != null && turn == null && outcome != null) {
            for (int i = index; i < depth && frameAt(i).isNested() && frame.pauses == 0; i++) {
                frame.total.add(frameAt(i).total);
            }
            recorder.record(call, frame.total, frame.self, clock.stoppedAt, outcome, isOwn(below, call.openCaller()));
        } else if (call != null) {
            if (turn != null && !turn.contributes() && !call.isFinished()) {
                call.usage().add(frame.total, clock.stoppedAt - frame.wallStart - frame.stoodStill);
            }
            recorder.recordSelf(call, frame.total, frame.self);
        }
        frame.call = null;
        frame.handle = null;
    }

    /** Whether the frame is where the call runs, on the call's own thread. */
    static boolean isOwn(@Nullable Frame frame, @Nullable Call call) {
        return frame != null
                && frame.call == call
                && !(frame.handle instanceof Turn turn && turn.kind != Turn.Kind.OWN);
    }
}
