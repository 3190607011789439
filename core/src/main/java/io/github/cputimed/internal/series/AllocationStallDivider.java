package io.github.cputimed.internal.series;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;

/**
 * Tells one series' I/O from the allocation stalls of ZGC and Shenandoah, which no counter does. A thread that does I/O is in
 * native code, so the calls keep their I/O only as far as they have lately been seen there.
 */
final class AllocationStallDivider {
    /** Looks are usually 30 ms apart, so this much I/O may well go unseen. */
    private static final long UNSEEN = 30_000_000;

    /** Looks that cost much come up to this far apart, so less unseen I/O proves no stall. */
    private static final long LONGEST_GAP = 150_000_000;

    private static final long MEMORY = 1_000_000_000;

    private long claimed;
    private long seen;

    /** Moves what was no I/O to garbage collection if that is certain, and otherwise leaves it unexplained. */
    void divide(Usage call) {
        if (call.get(Quantity.WAIT_IO) > 0) {
            divideIo(call);
        }
    }

    private synchronized void divideIo(Usage call) {
        if (claimed > MEMORY) {
            claimed /= 2;
            seen /= 2;
        }
        long io = call.get(Quantity.WAIT_IO);
        claimed += io;
        seen += call.get(Quantity.SEEN_IN_NATIVE);
        long missing = claimed * 3 / 5 - seen;
        if (missing > UNSEEN) {
            long stalled = (long) (io * (1 - (double) seen / claimed));
            call.add(Quantity.WAIT_IO, -stalled);
            if (missing > LONGEST_GAP) {
                call.add(Quantity.WAIT_GC, Math.min(stalled, call.get(Quantity.IO_OR_STALL)));
            }
        }
    }
}
