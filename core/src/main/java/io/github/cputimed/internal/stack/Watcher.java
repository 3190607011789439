package io.github.cputimed.internal.stack;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.kept.Outcome;
import io.github.cputimed.internal.kept.Place;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.SlowCalls;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.shared.Naming;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.stats.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at the open calls from outside, about once a second: it records their self CPU time, their age, and the slow ones. */
public final class Watcher {
    /** A younger frame will soon record itself. */
    private static final long OLD = 500_000_000;

    /** A series gets its gauge once a call has been open for this long. */
    private static final long LONG = 2_000_000_000;

    /** This much is left for the call's end, since a guess about its last steps may yet be taken back. */
    private static final long MARGIN = 5_000_000;

    private final Roster roster;
    private final Clocks clocks;
    private final Warnings warnings;
    private final OpenSlowCalls slow;
    private final Map<Series, Long> longest = new IdentityHashMap<>();

    Watcher(Roster roster, Clocks clocks, SlowCalls slowCalls, Warnings warnings) {
        this.roster = roster;
        this.clocks = clocks;
        this.warnings = warnings;
        this.slow = new OpenSlowCalls(slowCalls);
    }

    /** Oldest first. */
    public List<OpenCall> openCalls() {
        List<OpenCall> calls = new ArrayList<>();
        long now = clocks.wallNanos();
        roster.forEachBusy(stack -> Stream.ofNullable(OpenCall.of(stack, now)).forEach(calls::add));
        calls.sort(Comparator.comparingLong(OpenCall::age).reversed());
        return calls;
    }

    /** For each thread that has made calls, a total that grows by the CPU time of each. */
    public Map<Thread, Long> coveredCpu() {
        Map<Thread, Long> covered = new HashMap<>();
        roster.forEach(stack -> covered.put(stack.thread, stack.covered));
        return covered;
    }

    public synchronized void watch() {
        longest.replaceAll((series, age) -> 0L);
        long now = clocks.wallNanos();
        for (OpenCall call : openCalls()) {
            try {
                // Read before the frames are seen again, so that their thread is sure to find these when they end.
                Map<Frame, Prepaid> known = new IdentityHashMap<>();
                call.frames.forEach(
                        frame -> Stream.ofNullable(frame.prepaid).forEach(prepaid -> known.put(frame, prepaid)));
                OpenCall still = OpenCall.of(call.stack, now);
                if (still != null) {
                    still.frames.forEach(frame -> watch(still, frame, known.get(frame), now - frame.wallStart));
                    Prepaid ofTheRoot = known.get(still.frames.get(0));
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

    private void watch(OpenCall call, Frame frame, @Nullable Prepaid prepaid, long age) {
        if (prepaid == null && age >= OLD && frame.prepaid == null) {
            frame.prepaid = new Prepaid();
        }
        SharedCall shared = frame.shared;
        Naming naming = frame instanceof CallFrame || shared == null
                ? null
                : shared.naming().ownerOfSelf();
        Series series = frame instanceof CallFrame own
                ? own.series
                : naming == null ? null : prepaid == null ? naming.series() : naming.seriesMeanwhile();
        Place place = naming != null ? naming.place() : frame.place();
        if (series == null || place == null) {
            return;
        }
        if (!SectionFrame.isPaused(frame) && (age >= LONG || longest.containsKey(series))) {
            longest.merge(series, age, Math::max);
        }
        long cpu = prepaid == null ? 0 : prepaid.raiseTo(call.selfCpu(frame) - MARGIN);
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
