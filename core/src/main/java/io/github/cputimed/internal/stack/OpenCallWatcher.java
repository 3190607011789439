package io.github.cputimed.internal.stack;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.SlowCallLog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at the open calls from outside, about once a second: it records their self CPU time, their age, and the slow ones. */
public final class OpenCallWatcher {
    /** A younger frame will soon record itself. */
    private static final long OLD = 500_000_000;

    /** A series gets its gauge once a call has been open for this long. */
    private static final long LONG = 2_000_000_000;

    /** This much is left for the call's end, since a look from outside takes in the error of the last estimates. */
    private static final long MARGIN = 5_000_000;

    private final CallInspector inspector;
    private final Clocks clocks;
    private final Warnings warnings;
    private final OpenSlowCalls slow;
    private final Map<Series, Long> longest = new HashMap<>();

    public OpenCallWatcher(CallInspector inspector, Clocks clocks, SlowCallLog slowCalls, Warnings warnings) {
        this.inspector = inspector;
        this.clocks = clocks;
        this.warnings = warnings;
        this.slow = new OpenSlowCalls(slowCalls, clocks);
    }

    /** Returns how many calls are open. */
    public synchronized int watch() {

        longest.replaceAll((series, age) -> 0L);
        long now = clocks.wallNanos();
        List<OpenCall> open = inspector.openCalls();
        for (OpenCall call : open) {
            try {
                // Read before the frames are seen again, so that their thread is sure to find these when they end.
                Map<Frame, BilledCpu> known = new HashMap<>();
                call.frames.forEach(
                        frame -> Stream.ofNullable(frame.billed).forEach(billed -> known.put(frame, billed)));
                OpenCall still = OpenCall.of(call.stack, now);
                if (still != null) {
                    still.frames.forEach(frame -> watch(still, frame, known.get(frame), now - frame.wallStart));
                    Stream.ofNullable(known.get(still.frames.get(0)))
                            .forEach(ofTheRoot -> slow.look(still, ofTheRoot, now));
                }
            } catch (RuntimeException fault) {
                warnings.fault(fault);
            }
        }
        longest.forEach(Series::openFor);
        return open.size();
    }

    private void watch(OpenCall open, Frame frame, @Nullable BilledCpu billed, long age) {
        if (billed == null && age >= OLD && frame.billed == null) {
            frame.billed = new BilledCpu();
        }
        Call call = frame.call;
        Call owner = call == null ? null : call.ownerOfSelf();
        Series series = owner == null ? null : billed == null ? owner.series() : owner.seriesMeanwhile();
        if (owner == null || series == null) {
            return;
        }
        if (frame.pauses == 0 && (age >= LONG || longest.containsKey(series))) {
            longest.merge(series, age, Math::max);
        }
        Usage self = new Usage();
        self.leaveOut(~Quantity.CPU.bit());
        FinishedCall part = billed == null
                ? null
                : billed.whileOpen(() -> new FinishedCall(owner, series, new Usage(), self, null));
        long cpu = billed == null ? 0 : billed.raiseTo(open.selfCpu(frame) - MARGIN);
        if (part != null && cpu > 0) {
            self.add(Quantity.CPU, cpu);
            part.record();
        }
    }
}
