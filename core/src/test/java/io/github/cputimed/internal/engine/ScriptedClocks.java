package io.github.cputimed.internal.engine;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.reading.Quantity;

/** One thread's clocks, whose reads cost time and which a test can break. */
final class ScriptedClocks implements Clocks, CpuClock {

    long wall;
    long cpu = 1_000_000_000_000L;
    long wallReadCost;
    long cpuReadCost;
    long tick = 1;
    int cpuReads;
    boolean switchedOff;
    boolean throwing;

    void compute(long nanos) {
        wall += nanos;
        cpu += nanos;
    }

    @Override
    public long wallNanos() {
        compute(wallReadCost);
        return wall;
    }

    @Override
    public CpuClock thread() {
        return this;
    }

    @Override
    public long cpuNanos() {
        if (throwing) {
            throw new IllegalStateException("broken");
        }
        cpuReads++;
        compute(cpuReadCost / 2);
        long reading = cpu;
        compute(cpuReadCost / 2);
        return switchedOff ? UNAVAILABLE : reading / tick * tick;
    }

    @Override
    public long allocatedBytes() {
        return 0;
    }

    @Override
    public String whyMissing(Quantity quantity) {
        return "Switched off.";
    }
}
