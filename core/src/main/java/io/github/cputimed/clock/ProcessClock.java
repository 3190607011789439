package io.github.cputimed.clock;

import io.github.cputimed.internal.reading.Quantity;
import org.jspecify.annotations.Nullable;

/** The clock of the whole process. */
record ProcessClock(SplitSource splits) implements CpuClock {

    @Override
    public long cpuNanos() {
        return splits.processCpuNanos();
    }

    @Override
    public @Nullable Split split() {
        return splits.ofProcess();
    }

    @Override
    public String whyMissing(Quantity quantity) {
        return switch (quantity) {
            case CPU -> "This JVM cannot measure the process's CPU time.";
            case ALLOCATION -> "Allocation is measured for threads, not for the process.";
            case SPLIT -> splits.whyMissing();
        };
    }
}
