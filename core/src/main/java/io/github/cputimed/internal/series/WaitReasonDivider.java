package io.github.cputimed.internal.series;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/**
 * Makes the reasons for one series' waiting add up to each call's time off the CPU. It also tells waiting for a lock from
 * other parking, by what the call's thread was seen doing, or else by what earlier calls' were.
 */
final class WaitReasonDivider {
    /** Less than this is the cost of reading the clocks. */
    private static final long SHORTEST = 1_000;

    /** Outside the sample, less than this  is the error of the estimate. */
    private static final long SHORTEST_ESTIMATED = 25_000;

    private static final double MEMORY = 0.95;

    // Threads race on these two. A lost update forgets one sighting.
    private volatile double seenOnALock;
    private volatile double seen;

    private final @Nullable AllocationStallDivider stalls;

    WaitReasonDivider(boolean collectorStalls) {
        stalls = collectorStalls ? new AllocationStallDivider() : null;
    }

    /** Rewrites the call's usage, which its caller has already taken. */
    void divide(long wall, Usage call, boolean isEstimated) {
        long off = wall - call.get(Quantity.CPU) - call.get(Quantity.UNWATCHED);
        if (off < (isEstimated ? SHORTEST_ESTIMATED : SHORTEST) || !call.has(Quantity.CPU)) {
            call.leaveOut(Quantity.OF_WAITING);
            return;
        }
        if (stalls != null) {
            stalls.divide(call);
        }
        long parked = call.get(Quantity.WAIT_PARKED);
        double onALock = shareOnALock(call);
        call.add(Quantity.WAIT_LOCK, Double.isNaN(onALock) ? 0 : (long) (parked * onALock));
        call.add(Quantity.WAIT_PARKED, Double.isNaN(onALock) ? -parked : -(long) (parked * onALock));

        long known = 0;
        for (int i = 0; i < Quantity.WAITS.size(); i++) {
            known += call.get(Quantity.WAITS.get(i));
        }
        // Threads that work for one call wait side by side, and one waits while another computes.
        double kept = known > off ? (double) off / known : 1;
        long left = off;
        for (int i = 0; i < Quantity.WAITS.size(); i++) {
            long part = call.get(Quantity.WAITS.get(i));
            call.add(Quantity.WAITS.get(i), (long) (part * kept) - part);
            left -= (long) (part * kept);
        }
        call.add(Quantity.WAIT_OTHER, Math.max(0, left));
    }

    /** NaN while no call has been seen parked. */
    private double shareOnALock(Usage call) {
        double onALock = (double) call.get(Quantity.SEEN_ON_A_LOCK);
        double all = onALock + call.get(Quantity.SEEN_PARKED);
        double earlierOnALock = seenOnALock;
        double earlier = seen;
        if (all == 0) {
            return Math.min(1, earlierOnALock / earlier);
        }
        seenOnALock = MEMORY * earlierOnALock + onALock;
        seen = MEMORY * earlier + all;
        return onALock / all;
    }
}
