package io.github.cputimed.internal.stats;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums over calls. A {@link Tally} writes them under a lock, and hands out copies. Absent figures are {@link Usage#ABSENT}. */
public class Totals extends CacheLinePadding {
    private static final int SLOTS = Usage.SLOTS + Usage.EVERY_STEPS_SLOTS;

    private boolean partial;
    private long calls;
    private long errors;
    private long cancelled;
    private long unsampled;
    private long estimated;

    private long wall;
    private long wallMin = Long.MAX_VALUE;
    private long wallMax;
    private double wallSquares;

    private long cpuMin = Long.MAX_VALUE;
    private long cpuMax;
    private double cpuSquares;
    private long wallOfCpuCalls;

    /** Usage with nested calls and then self usage, each as {@link Usage#addTo} lays it out. */
    private final long[] sums;

    private final int first;

    public Totals() {
        this(0);
    }

    /** Leaves so many slots unused on each side, to keep off its neighbours' cache lines. */
    Totals(int padding) {
        this.sums = new long[SLOTS + 2 * padding];
        this.first = padding;
    }

    /** Its calls come first, so that an overflow of the stack cannot leave half a call. */
    public final void add(Entry entry) {
        entry.self.addEveryStepsTo(sums, first + Usage.SLOTS);
        if (!entry.isCall) {
            return;
        }
        long cpu = entry.total.get(Quantity.CPU);
        entry.total.addTo(sums, first);
        calls++;
        errors += entry.failed ? 1 : 0;
        cancelled += entry.cancelled ? 1 : 0;
        unsampled += entry.wasReadInFull ? 0 : 1;
        estimated += entry.isEstimate ? 1 : 0;
        wall += entry.wall;
        wallMin = entry.wall < wallMin ? entry.wall : wallMin;
        wallMax = entry.wall > wallMax ? entry.wall : wallMax;
        wallSquares += (double) entry.wall * entry.wall;
        if (cpu >= 0) {
            cpuMin = cpu < cpuMin ? cpu : cpuMin;
            cpuMax = cpu > cpuMax ? cpu : cpuMax;
            cpuSquares += (double) cpu * cpu;
            wallOfCpuCalls += entry.wall;
        }
    }

    public final void add(Totals other) {
        partial |= other.partial;
        calls += other.calls;
        errors += other.errors;
        cancelled += other.cancelled;
        unsampled += other.unsampled;
        estimated += other.estimated;
        wall += other.wall;
        wallMin = Math.min(wallMin, other.wallMin);
        wallMax = Math.max(wallMax, other.wallMax);
        wallSquares += other.wallSquares;
        cpuMin = Math.min(cpuMin, other.cpuMin);
        cpuMax = Math.max(cpuMax, other.cpuMax);
        cpuSquares += other.cpuSquares;
        wallOfCpuCalls += other.wallOfCpuCalls;
        for (int i = 0; i < SLOTS; i++) {
            sums[first + i] += other.sums[other.first + i];
        }
    }

    public final void addSelf(Totals other) {
        for (int i = Usage.SLOTS; i < SLOTS; i++) {
            sums[first + i] += other.sums[other.first + i];
        }
    }

    public final void markPartial() {
        partial = true;
    }

    /** Whether calls of its period may be missing, as the history had no room for them. */
    public final boolean isPartial() {
        return partial;
    }

    public final long wallNanos() {
        return wall;
    }

    final void clear() {
        calls = errors = cancelled = unsampled = estimated = wall = wallMax = cpuMax = wallOfCpuCalls = 0;
        wallMin = cpuMin = Long.MAX_VALUE;
        wallSquares = cpuSquares = 0;
        Arrays.fill(sums, 0);
    }

    /** The sum of those of the two that are not absent. */
    public static long sumOfPresent(long a, long b) {
        return a < 0 || b < 0 ? Math.max(a, b) : a + b;
    }

    public final long calls() {
        return calls;
    }

    public final long errors() {
        return errors;
    }

    public final long cancelled() {
        return cancelled;
    }

    /** The calls that were read in full, on which self figures and reasons for waiting rest. Absent where all were. */
    public final long sampled() {
        return unsampled == 0 ? Usage.ABSENT : calls - unsampled;
    }

    /** The calls whose CPU time or allocation was read. Absent where that of none is an estimate. */
    public final long sampled(Quantity quantity) {
        return estimated == 0 ? Usage.ABSENT : Math.max(0, callsWith(quantity) - estimated);
    }

    public final @Nullable Summary wall() {
        return calls == 0 ? null : Summary.of(calls, wall, wallMin, wallMax, wallSquares);
    }

    public final @Nullable Summary cpu() {
        long count = callsWith(Quantity.CPU);
        return count == 0 ? null : Summary.of(count, total(Quantity.CPU), cpuMin, cpuMax, cpuSquares);
    }

    /** CPU time over the wall time of the same calls, or NaN. */
    public final double cpuShare() {
        return wallOfCpuCalls == 0 ? Double.NaN : (double) total(Quantity.CPU) / wallOfCpuCalls;
    }

    /** The calls for which the quantity was measured. */
    public final long callsWith(Quantity quantity) {
        return sums[first + 2 * quantity.index() + 1];
    }

    /** With nested calls. */
    public final long total(Quantity quantity) {
        return amountAt(first + 2 * quantity.index());
    }

    /** Kept only for the quantities of every step. */
    public final long self(Quantity quantity) {
        int slot = Usage.SLOTS + 2 * quantity.index();
        return slot < SLOTS ? amountAt(first + slot) : Usage.ABSENT;
    }

    public final long selfCpu() {
        return self(Quantity.CPU);
    }

    public final boolean isEmpty() {
        for (int i = 0; i < SLOTS; i++) {
            if (sums[first + i] != 0) {
                return false;
            }
        }
        return calls == 0;
    }

    private long amountAt(int slot) {
        return sums[slot + 1] == 0 ? Usage.ABSENT : sums[slot];
    }
}
