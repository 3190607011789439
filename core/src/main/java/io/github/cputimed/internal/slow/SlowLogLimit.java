package io.github.cputimed.internal.slow;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/** Admits ten lines a minute, and as many more for calls that are graver than any of those. */
final class SlowLogLimit {
    private static final int LINES = 10;
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();

    private final Set<String> failures = new HashSet<>();
    private long minuteStart;
    private int lines;
    private long longest;
    private long unlogged;

    /** Returns how many went unlogged before this one, or -1 if it goes unlogged too. A call may ask again as it grows graver. */
    long admit(SlowCall call, boolean hasAskedBefore, long now) {
        if (lines == 0 || now - minuteStart >= MINUTE) {
            minuteStart = now;
            lines = 0;
            longest = 0;
            failures.clear();
        }
        boolean isGrave = call.wall() / 2 > longest || (call.hasFailed() && !failures.contains(call.exception()));
        if (lines >= (isGrave ? 2 * LINES : hasAskedBefore ? 0 : LINES)) {
            unlogged += hasAskedBefore ? 0 : 1;
            return -1;
        }
        lines++;
        longest = Math.max(longest, call.wall());
        failures.add(String.valueOf(call.exception()));
        long skipped = Math.max(0, unlogged - (hasAskedBefore ? 1 : 0));
        unlogged = 0;
        return skipped;
    }
}
