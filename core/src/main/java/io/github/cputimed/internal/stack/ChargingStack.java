package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.ThreadContribution;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.OwnCpu;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.WindowedClock;
import io.github.cputimed.internal.series.Series;
import org.jspecify.annotations.Nullable;

/**
 * Charges each step of a thread's clock to one frame, the innermost. That is the frame's self usage, so self figures never overlap.
 * A call's total is its own and its callees' self usage.
 */
public abstract class ChargingStack extends FrameStack {
    /** Our own CPU time is reported in amounts of this size, or of a hundredth of it between calls. */
    private static final long OWN_CPU = 100_000;

    /**
     * No read brackets a call's proxy, finding its timer, opening it, or its request's filters. The request benchmark puts them at so
     * many times its recording, unless that took longer than usual.
     */
    private static final int UNSEEN = 8;

    private static final long USUAL_RECORDING = 2_000;

    final WindowedClock clock;
    private final OwnCpu ownCpu;

    /** What the thread has used for the call of its innermost turn. */
    private @Nullable ThreadContribution contribution;

    private int roots;
    private long recordingARoot;

    ChargingStack(Calibration calibration) {
        clock = new WindowedClock(calibration);
        ownCpu = calibration.ownCpu;
    }

    /** Ends a step with a reading. */
    final void charge() {
        charge(active(), true, false);
    }

    /** Ends a step, after which this frame goes on. With {@code settle}, the CPU time up to here must be exact. */
    final void charge(@Nullable Frame next, boolean settle, boolean leaveNoDoubt) {
        Frame top = active();
        Call call = top == null ? null : top.call;
        boolean isLight = isLight(top);
        clock.read(call == null ? null : call.sample, isLight, settle || !isLight(next), leaveNoDoubt);
        if (top != null) {
            top.total.add(clock);
            top.self.addEveryStep(clock);
        }
        if (contribution != null) {
            contribution.charge(clock);
        }
        chargeTheRest();
        if (isLight && next != null && !isLight(next)) {
            prepareWaits(next, leaveNoDoubt);
        }
    }

    /** Makes the spare frame the innermost. It joins last of all, so a failure on the way leaves nothing behind. */
    final void push(Frame frame, boolean leaveNoDoubt) {
        if (depth > 0) {
            charge(frame, frame.detail != Detail.LIGHT, leaveNoDoubt);
            chargeLossInReading();
        } else {
            clock.restart(isLight(frame), leaveNoDoubt);
            if (!isLight(frame)) {
                prepareWaits(frame, leaveNoDoubt);
            }
            clock.lostInReading = 0;
        }
        frame.wallStart = clock.resumedAt;
        depth++;
    }

    /** Throws away the step since the last read, which went on our own bookkeeping. */
    final void skipOwnCost() {
        if (depth == 0) {
            rest();
            return;
        }
        boolean isLight = isLight(active());
        clock.read(null, isLight, false, false);
        long recording = Math.max(0, clock.get(Quantity.CPU));
        clock.ownCpu += recording + (isLight ? UNSEEN * Math.min(recording, USUAL_RECORDING) : 0);
        clock.lostInReading += Math.max(0, clock.get(Quantity.WAIT_PROCESSOR));
        if (contribution != null) {
            contribution.skip(clock);
        }
        chargeTheRest();
        chargeLossInReading();
        reportOwnCpu(OWN_CPU);
    }

    /** Ends the contribution, and begins one for whatever turn is innermost now. */
    final void switchContribution() {
        ThreadContribution finished = contribution;
        contribution = null;
        if (finished != null) {
            finished.end(clock.stoppedAt);
        }
        int index = depth - 1;
        while (index >= 0 && frameAt(index).isNested()) {
            index--;
        }
        Frame frame = index < 0 ? null : frameAt(index);
        if (frame != null && frame.call != null && frame.handle instanceof Turn turn && turn.contributes()) {
            contribution = new ThreadContribution(frame.call, clock);
        }
    }

    private static boolean isLight(@Nullable Frame frame) {
        return frame != null && frame.detail != Detail.FULL;
    }

    private void prepareWaits(Frame next, boolean leaveNoDoubt) {
        clock.prepareWaits(leaveNoDoubt || (depth > 0 && next.call != null && next.call.sample != null));
        if (contribution != null) {
            contribution.skip(clock);
        }
    }

    /** Estimates lie between the two ends of the innermost exact frame, so what they lack is that frame's, but nobody's self time. */
    private void chargeTheRest() {
        for (int i = depth - 1; i >= 0 && clock.correction != 0; i--) {
            if (frameAt(i).detail != Detail.LIGHT && frameAt(i).pauses == 0) {
                addToTotal(frameAt(i), Quantity.CPU, clock.correction);
                break;
            }
        }
        for (int i = 0; i < depth && clock.quota > 0; i++) {
            Call call = frameAt(i).turn() == null ? frameAt(i).call : null;
            Series series = call == null ? null : call.series();
            if (series != null) {
                series.timer().quota.add(clock.quota);
            }
        }
        clock.correction = 0;
        clock.quota = 0;
    }

    /** A reading at a callee's start or end lies in the caller's wall time alone. */
    private void chargeLossInReading() {
        Frame top = clock.lostInReading == 0 ? null : active();
        if (top != null) {
            addToTotal(top, Quantity.WAIT_PROCESSOR, clock.lostInReading);
            clock.lostInReading = 0;
        }
    }

    private void addToTotal(Frame frame, Quantity quantity, long amount) {
        frame.total.add(quantity, amount);
        if (contribution != null) {
            contribution.add(quantity, amount);
            contribution.skip(clock);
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
}
