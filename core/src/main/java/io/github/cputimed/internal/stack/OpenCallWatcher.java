package io.github.cputimed.internal.stack;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.CallIdentity;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.ArrayList;
import java.util.Comparator;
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

    /** This much is left for the call's end, since a guess about its last steps may yet be taken back. */
    private static final long MARGIN = 5_000_000;

    private final ThreadRegistry registry;
    private final Clocks clocks;
    private final Warnings warnings;
    private final OpenSlowCalls slow;
    private final Map<Series, Long> longest = new HashMap<>();

    OpenCallWatcher(ThreadRegistry registry, Clocks clocks, SlowCallLog slowCalls, Warnings warnings) {
        this.registry = registry;
        this.clocks = clocks;
        this.warnings = warnings;
        this.slow = new OpenSlowCalls(slowCalls);
    }

    /** Oldest first. */
    public List<OpenCall> openCalls() {
        List<OpenCall> calls = new ArrayList<>();
        long now = clocks.wallNanos();
        registry.forEachBusy(stack -> Stream.ofNullable(OpenCall.of(stack, now)).forEach(calls::add));
        calls.sort(Comparator.comparingLong(OpenCall::age).reversed());
        return calls;
    }

    /** For each thread that has made calls, a total that grows by the CPU time of each. */
    public Map<Thread, Long> coveredCpu() {
        Map<Thread, Long> covered = new HashMap<>();
        registry.forEach(stack -> covered.put(stack.thread, stack.covered));
        return covered;
    }

    public synchronized void watch() {
        longest.replaceAll((series, age) -> 0L);
        long now = clocks.wallNanos();
        for (OpenCall call : openCalls()) {
            try {
                // Read before the frames are seen again, so that their thread is sure to find these when they end.
                Map<Frame, BilledCpu> known = new HashMap<>();
                call.frames.forEach(
                        frame -> Stream.ofNullable(frame.billed).forEach(billed -> known.put(frame, billed)));
                OpenCall still = OpenCall.of(call.stack, now);
                if (still != null) {
                    still.frames.forEach(frame -> watch(still, frame, known.get(frame), now - frame.wallStart));
                    BilledCpu ofTheRoot = known.get(still.frames.get(0));
                    if (ofTheRoot != null) {
                        slow.look(still, ofTheRoot, now);
                    }
                }
            } catch (RuntimeException fault) {
                warnings.fault(fault);
            }
        }
        longest.forEach(Series::openFor);
    }

    private void watch(OpenCall call, Frame frame, @Nullable BilledCpu billed, long age) {
        if (billed == null && age >= OLD && frame.billed == null) {
            frame.billed = new BilledCpu();
        }
        SharedCall shared = frame.shared;
        CallIdentity naming = frame instanceof CallFrame || shared == null
                ? null
                : shared.naming().ownerOfSelf();
        Series series = frame instanceof CallFrame own
                ? own.series
                : naming == null ? null : billed == null ? naming.series() : naming.seriesMeanwhile();
        TreePosition place = naming != null ? naming.place() : frame.place();
        if (series == null || place == null) {
            return;
        }
        if (!SectionFrame.isPaused(frame) && (age >= LONG || longest.containsKey(series))) {
            longest.merge(series, age, Math::max);
        }
        long cpu = billed == null ? 0 : billed.raiseTo(call.selfCpu(frame) - MARGIN);
        if (cpu > 0) {
            Usage nothing = new Usage();
            nothing.leaveOut(~0);
            Usage self = new Usage();
            self.add(Quantity.CPU, cpu);
            self.leaveOut(~Quantity.CPU.bit());
            series.record(new Entry(nothing, self), place, false, Outcome.SUCCESS);
        }
    }
}
