package io.github.cputimed.internal.meter;

import io.github.cputimed.internal.stats.Padded;
import org.jspecify.annotations.Nullable;

/** What some stretch of code used. It has one writer at a time. */
public class Usage extends Padded {

    public long cpu;
    public long allocated;
    public long userTicks;
    public long systemTicks;
    public @Nullable Gaps gaps;

    public final void add(Usage other) {
        cpu += other.cpu;
        allocated += other.allocated;
        userTicks += other.userTicks;
        systemTicks += other.systemTicks;
        if (other.gaps != null) {
            gaps = Gaps.merge(gaps, other.gaps);
        }
    }

    public final void clear() {
        cpu = 0;
        allocated = 0;
        userTicks = 0;
        systemTicks = 0;
        if (gaps != null) {
            gaps = null;
        }
    }

    public final boolean hasCpu() {
        return gaps == null || gaps.cpu() == null;
    }

    public final boolean hasAllocation() {
        return gaps == null || gaps.allocation() == null;
    }

    public final boolean hasSplit() {
        return gaps == null || (gaps.cpu() == null && gaps.split() == null);
    }
}
