package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.CpuClock.Quantity;
import io.github.cputimed.internal.meter.Gaps;
import io.github.cputimed.internal.meter.ThreadMeter;
import io.github.cputimed.internal.meter.Usage;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one thread uses while it works for one span without a break. It counts for that span and its open callers. */
final class Stint extends Usage {

    private final CpuClock clock;
    private final List<Span> spans = new ArrayList<>(2);

    // What the thread's counters would read had this stint used nothing. With them another thread can read its usage.
    private volatile long cpuOrigin;
    private volatile long allocationOrigin;
    private volatile @Nullable Gaps gapsSoFar;

    private Stint(CpuClock clock) {
        this.clock = clock;
    }

    static Stint begin(Span span, ThreadMeter meter) {
        Stint stint = new Stint(meter.clock());
        stint.rebase(meter);
        for (Span each = span; each != null; each = each.openParent()) {
            if (each.join(stint)) {
                stint.spans.add(each);
            }
        }
        return stint;
    }

    void charge(ThreadMeter meter) {
        add(meter);
        if (gaps != null) {
            gapsSoFar = gaps;
        }
        rebase(meter);
    }

    void rebase(ThreadMeter meter) {
        cpuOrigin = meter.rawCpu() - cpu;
        allocationOrigin = meter.rawAllocated() - allocated;
    }

    void end() {
        for (Span span : spans) {
            span.leave(this);
        }
    }

    /** Any thread may call this. */
    void peekInto(Usage total) {
        long cpuFrom = cpuOrigin;
        long allocationFrom = allocationOrigin;
        long cpuNow = clock.cpuNanos();
        long allocatedNow = clock.allocatedBytes();
        total.cpu += Math.max(0, cpuNow - cpuFrom);
        total.allocated += Math.max(0, allocatedNow - allocationFrom);
        total.gaps = Gaps.merge(total.gaps, gapsSoFar);
        if (cpuNow < 0 || allocatedNow < 0) {
            total.gaps = Gaps.merge(
                    total.gaps,
                    new Gaps(
                            cpuNow < 0 ? clock.whyMissing(Quantity.CPU) : null,
                            allocatedNow < 0 ? clock.whyMissing(Quantity.ALLOCATION) : null,
                            null));
        }
    }
}
