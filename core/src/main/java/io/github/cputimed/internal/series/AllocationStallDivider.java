package io.github.cputimed.internal.series;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;

/**
 * Tells one series' I/O from the allocation stalls of ZGC and Shenandoah, which no counter does. A thread that does I/O is in
 * native code, so the calls keep their I/O only as far as they have lately been seen there.
 */
final class AllocationStallDivider {
    /** Looks are 10 ms apart, so this much I/O may well go unseen. */
    private static final long UNSEEN = 20_000_000;

    private static final long MEMORY = 1_000_000_000;

    private long claimed;
    private long seen;

    /** Moves what was no I/O to garbage collection if the collector was at work, and otherwise leaves it unexplained. */
    void divide(Usage call) {
        long io = call.get(Quantity.WAIT_IO);
        long stalled = io <= 0 ? 0 : (long) (io * (1 - shareOfIo(io, call.get(Quantity.SEEN_IN_NATIVE))));
        call.add(Quantity.WAIT_IO, -stalled);
        call.add(Quantity.WAIT_GC, Math.min(stalled, call.get(Quantity.IO_OR_STALL)));
    }

    private synchronized double shareOfIo(long io, long inNative) {
        if (claimed > MEMORY) {
            claimed /= 2;
            seen /= 2;
        }
        claimed += io;
        seen += inNative;
        return seen + UNSEEN >= claimed * 3 / 5 ? 1 : (double) seen / claimed;
    }
}
