package io.github.cputimed.clock;

import io.github.cputimed.internal.reading.Quantity;
import org.jspecify.annotations.Nullable;

/** The clock of a thread that the operating system schedules. */
final class PlatformThreadClock implements CpuClock {

    private final Thread thread = Thread.currentThread();
    private final SplitSource splits;
    private @Nullable Split lastSplit;

    PlatformThreadClock(SplitSource splits) {
        this.splits = splits;
    }

    @Override
    public long cpuNanos() {
        return JdkCounters.cpuNanos(thread);
    }

    @Override
    public long allocatedBytes() {
        return JdkCounters.allocatedBytes(thread);
    }

    @Override
    public @Nullable Split split() {
        if (thread != Thread.currentThread()) {
            return null;
        }
        lastSplit = splits.ofCurrentThread(lastSplit);
        return lastSplit;
    }

    @Override
    public String whyMissing(Quantity quantity) {
        if (!thread.isAlive()) {
            return "The measured thread has ended.";
        }
        if (quantity == Quantity.SPLIT && thread != Thread.currentThread()) {
            return "A thread's user and system time can be read only on that thread.";
        }
        return switch (quantity) {
            case CPU -> JdkCounters.whyNoCpu();
            case ALLOCATION -> JdkCounters.whyNoAllocation();
            case SPLIT -> splits.whyMissing();
        };
    }
}
