package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** An entry that is to be recorded later. One thread at a time owns it. */
final class DeferredEntry {
    private final Series series;
    private final TreePosition place;
    private final Outcome outcome;
    private final boolean nested;
    private final boolean isCall;
    private final long wall;
    private final long allocated;
    private final long selfAllocated;
    private final int absent;
    private final int selfAbsent;
    private long cpu;
    private long selfCpu;

    /** The whole total, for the few that have more than CPU time and allocation. */
    private @Nullable Usage total;

    /** Where its frame and its caller's were on the stack, or -1. */
    final int index;

    final int caller;

    /** Its self CPU time that no reading has checked. */
    final int guessed;

    /** In a list, the one before it, and how many the list has with it. */
    @Nullable
    DeferredEntry earlier;

    int count;

    DeferredEntry(
            Series series, TreePosition place, boolean nested, Outcome outcome, Entry entry, @Nullable Frame frame) {
        this.series = series;
        this.place = place;
        this.nested = nested;
        this.outcome = outcome;
        isCall = entry.isCall;
        wall = entry.wall;
        cpu = entry.total.get(Quantity.CPU);
        selfCpu = entry.self.get(Quantity.CPU);
        allocated = entry.total.get(Quantity.ALLOCATION);
        selfAllocated = entry.self.get(Quantity.ALLOCATION);
        absent = entry.total.absent();
        selfAbsent = entry.self.absent();
        index = frame == null ? -1 : frame.index;
        caller = frame == null ? -1 : frame.callerIndex;
        guessed = frame == null ? 0 : frame.guessed;
        if (!entry.total.isPlain()) {
            total = new Usage();
            total.add(entry.total);
        }
    }

    @Nullable
    CostProfile profile() {
        return series.timer().profile();
    }

    long selfCpu() {
        return selfCpu;
    }

    /** Takes back CPU time that turned out to be waiting, for reasons that it has this part of. */
    void correct(long ofItsOwn, long withCallees, Usage reasons, double part) {
        selfCpu = Math.max(0, selfCpu - ofItsOwn);
        Usage whole = whole();
        whole.add(Quantity.CPU, -Math.min(withCallees, Math.max(0, cpu)));
        whole.addPartOf(reasons, part);
        cpu = whole.get(Quantity.CPU);
    }

    /** For a guess that the clock has failed to check. */
    void leaveOutCpu() {
        whole().leaveOut(Quantity.CPU.bit());
    }

    /** The entry and the two usages are the caller's, to be reused. */
    void record(Entry entry, Usage plainTotal, Usage self) {
        entry.total = total != null ? total : fill(plainTotal, cpu, allocated, absent);
        entry.self = fill(self, selfCpu, selfAllocated, selfAbsent | (entry.total.absent() & ~absent));
        entry.isCall = isCall;
        entry.failed = isCall && outcome.isFailure();
        entry.cancelled = outcome == Outcome.CANCELLED;
        entry.wall = wall;
        series.record(entry, place, nested, outcome);
    }

    private Usage whole() {
        if (total == null) {
            total = fill(new Usage(), cpu, allocated, absent);
        }
        return total;
    }

    private static Usage fill(Usage usage, long cpu, long allocated, int absent) {
        usage.clear();
        usage.add(Quantity.CPU, cpu);
        usage.add(Quantity.ALLOCATION, allocated);
        usage.leaveOut(absent);
        return usage;
    }
}
