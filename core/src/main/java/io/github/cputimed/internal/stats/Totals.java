package io.github.cputimed.internal.stats;

import org.jspecify.annotations.Nullable;

/** Sums over calls. A {@link Tally} writes them under a lock, and hands out copies. */
public class Totals extends Padded {

    private long calls;
    private long errors;
    private long cancelled;
    private long wall;
    private long wallMin = Long.MAX_VALUE;
    private long wallMax;
    private double wallSquares;
    private long cpuCalls;
    private long cpu;
    private long cpuMin = Long.MAX_VALUE;
    private long cpuMax;
    private double cpuSquares;
    private long wallOfCpuCalls;
    private long allocationCalls;
    private long allocated;
    private long selfCpu = Sample.ABSENT;
    private long selfAllocated = Sample.ABSENT;

    /** Calls nothing that could overflow the stack halfway through. */
    final void add(Sample sample) {
        if (sample.selfCpu >= 0) {
            selfCpu = selfCpu < 0 ? sample.selfCpu : selfCpu + sample.selfCpu;
        }
        if (sample.selfAllocated >= 0) {
            selfAllocated = selfAllocated < 0 ? sample.selfAllocated : selfAllocated + sample.selfAllocated;
        }
        if (!sample.isCall) {
            return;
        }
        calls++;
        errors += sample.failed ? 1 : 0;
        cancelled += sample.cancelled ? 1 : 0;
        wall += sample.wall;
        wallMin = sample.wall < wallMin ? sample.wall : wallMin;
        wallMax = sample.wall > wallMax ? sample.wall : wallMax;
        wallSquares += (double) sample.wall * sample.wall;
        if (sample.cpu >= 0) {
            cpuCalls++;
            cpu += sample.cpu;
            cpuMin = sample.cpu < cpuMin ? sample.cpu : cpuMin;
            cpuMax = sample.cpu > cpuMax ? sample.cpu : cpuMax;
            cpuSquares += (double) sample.cpu * sample.cpu;
            wallOfCpuCalls += sample.wall;
        }
        if (sample.allocated >= 0) {
            allocationCalls++;
            allocated += sample.allocated;
        }
    }

    public final void add(Totals other) {
        calls += other.calls;
        errors += other.errors;
        cancelled += other.cancelled;
        wall += other.wall;
        wallMin = Math.min(wallMin, other.wallMin);
        wallMax = Math.max(wallMax, other.wallMax);
        wallSquares += other.wallSquares;
        cpuCalls += other.cpuCalls;
        cpu += other.cpu;
        cpuMin = Math.min(cpuMin, other.cpuMin);
        cpuMax = Math.max(cpuMax, other.cpuMax);
        cpuSquares += other.cpuSquares;
        wallOfCpuCalls += other.wallOfCpuCalls;
        allocationCalls += other.allocationCalls;
        allocated += other.allocated;
        selfCpu = sumOfPresent(selfCpu, other.selfCpu);
        selfAllocated = sumOfPresent(selfAllocated, other.selfAllocated);
    }

    /** The sum of those of the two that are not {@link Sample#ABSENT}. */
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

    public final @Nullable Summary wall() {
        return calls == 0 ? null : Summary.of(calls, wall, wallMin, wallMax, wallSquares);
    }

    public final @Nullable Summary cpu() {
        return cpuCalls == 0 ? null : Summary.of(cpuCalls, cpu, cpuMin, cpuMax, cpuSquares);
    }

    /** CPU time over the wall time of the same calls, or NaN. */
    public final double cpuShare() {
        return wallOfCpuCalls == 0 ? Double.NaN : (double) cpu / wallOfCpuCalls;
    }

    public final long allocationCalls() {
        return allocationCalls;
    }

    /** Bytes, or {@link Sample#ABSENT}. */
    public final long allocated() {
        return allocationCalls == 0 ? Sample.ABSENT : allocated;
    }

    /** Nanoseconds, or {@link Sample#ABSENT}. */
    public final long selfCpu() {
        return selfCpu;
    }

    /** Bytes, or {@link Sample#ABSENT}. */
    public final long selfAllocated() {
        return selfAllocated;
    }

    public final boolean isEmpty() {
        return calls == 0 && selfCpu < 0 && selfAllocated < 0;
    }
}
