package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.meter.Usage;
import io.github.cputimed.internal.stats.Sample;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns what a thread has measured into entries in series, tree and slow calls. */
final class Recorder {

    private static final String WALL_JUMPED = "The wall clock ran backwards during a call, which is not counted.";

    private final Sample sample = Sample.padded();
    private final boolean allocation;
    private final SlowCalls slowCalls;

    Recorder(Ledger ledger) {
        this.allocation = ledger.measuresAllocation();
        this.slowCalls = ledger.slowCalls();
    }

    /** Sinks run the application's code. Should that call timed code, it is not timed. */
    boolean isBusy() {
        return sample.inUse;
    }

    /** Publishes the self figures that the frame has gathered since it last did. */
    void recordSelf(Frame frame) {
        takeSelf(frame);
        sample.isCall = false;
        sample.failed = false;
        if (frame.series != null && frame.node != null) {
            frame.node.record(sample, false);
            publish(frame.series, frame, Outcome.SUCCESS);
        }
    }

    void recordCall(Frame frame, long endedAt, Outcome outcome, @Nullable Frame caller) {
        long wall = (frame.pauses > 0 ? frame.pausedAt : endedAt) - frame.wallStart;
        sample.endedAt = endedAt;
        Series series = Objects.requireNonNull(frame.series);
        takeSelf(frame);
        if (frame.span != null) {
            frame.add(frame.span.close());
        }
        if (record(series, Objects.requireNonNull(frame.node), frame.nestedInItsNode, wall, frame, outcome)
                && slowCalls.isOn()) {
            if (caller != null) {
                caller.callees().add(series.timer, sample);
            }
            if (slowCalls.isSlow(sample)) {
                slowCalls.add(series, sample, frame, outcome, frame.callees(), slowCalls.traceId());
            }
        }
    }

    /** Records a call whose self figures its stretches have published. */
    void recordSpan(Span span, long endedAt, long wall, Usage total, Outcome outcome) {
        sample.endedAt = endedAt;
        sample.selfCpu = Sample.ABSENT;
        sample.selfAllocated = Sample.ABSENT;
        if (record(span.series, span.node, span.nestedInItsNode, wall, total, outcome) && slowCalls.isOn()) {
            Span caller = span.openParent();
            if (caller != null) {
                caller.callees.add(span.series.timer, sample);
            }
            if (slowCalls.isSlow(sample)) {
                slowCalls.add(span.series, sample, total, outcome, span.callees, span.traceId);
            }
        }
    }

    private void takeSelf(Frame frame) {
        sample.selfCpu = frame.hasCpu() ? frame.selfCpu : Sample.ABSENT;
        sample.selfAllocated = allocation && frame.hasAllocation() ? frame.selfAllocated : Sample.ABSENT;
        frame.selfCpu = 0;
        frame.selfAllocated = 0;
    }

    private boolean record(Series series, Node node, boolean nested, long wall, Usage total, Outcome outcome) {
        if (wall < 0) {
            series.timer.explain(WALL_JUMPED);
            return false;
        }
        sample.isCall = true;
        sample.failed = outcome.isFailure();
        sample.cancelled = outcome == Outcome.CANCELLED;
        sample.wall = wall;
        sample.cpu = total.hasCpu() ? total.cpu : Sample.ABSENT;
        sample.allocated = allocation && total.hasAllocation() ? total.allocated : Sample.ABSENT;
        node.record(sample, nested);
        publish(series, total, outcome);
        return true;
    }

    private void publish(Series series, Usage total, Outcome outcome) {
        sample.inUse = true;
        try {
            series.record(sample, total, outcome);
        } finally {
            sample.inUse = false;
        }
    }
}
