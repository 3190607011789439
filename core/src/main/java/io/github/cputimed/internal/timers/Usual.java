package io.github.cputimed.internal.timers;

import java.time.Duration;

/**
 * How long a timer's calls take when nothing is wrong. Calls in trouble are left out, and so are those that take far longer than the rest,
 * as trouble is noticed only after a while. Once such calls have been common for an hour, they are what is usual. Times are nanoseconds.
 */
public final class Usual {
    private static final int FAR_LONGER = 10;
    private static final long NEVER_FAR_LONGER = Duration.ofMillis(100).toNanos();
    private static final long LASTING = Duration.ofHours(1).toNanos();

    /** After so many calls, older ones fade, and only one call in each gap is looked at. */
    private static final int REMEMBERED = 200;

    private static final long GAP = Duration.ofMillis(50).toNanos();

    /** A long call counts as if it took half as long again as usual, or a queue that grows slowly would pull the mean along. */
    private static final double LARGEST_PULL = Math.log(1.5);

    private int calls;
    private long lookedAt;
    private double logOfWall;
    private double logOfCpu = Double.NaN;
    private double longest;

    // Since the first call that was left out: how many were looked at, and how many of those were left out but
    // succeeded.
    private long doubtedSince;
    private int seen;
    private int leftOut;

    /**
     * The geometric means, which long calls hardly move.
     *
     * @param cpu negative where it is not measured
     * @param longest the wall time of the longest call that was taken as usual, which fades
     */
    public record Times(int calls, long wall, long cpu, long longest) {
        public static final Times NONE = new Times(0, -1, -1, -1);

        /** A call that takes longer than this is over so many times the usual, and unlike any usual one. */
        public long limit(int factor) {
            return Math.max(factor * wall, longest + longest / 2);
        }
    }

    /** Whether a call that ended then is worth adding. It takes no lock. */
    public boolean wants(long endedAt) {
        return calls < REMEMBERED || endedAt - lookedAt > GAP;
    }

    public synchronized void add(long endedAt, long wall, long cpu, boolean hasFailed, boolean wasInTrouble) {
        lookedAt = endedAt;
        boolean isFarLonger = calls > 0 && wall > Math.max((double) NEVER_FAR_LONGER, FAR_LONGER * Math.exp(logOfWall));
        boolean isUnusual = wasInTrouble || (isFarLonger && wall > longest);
        if (hasLasted(endedAt, isUnusual && !hasFailed)) {
            calls = 0;
            longest = 0;
            learn(wall, cpu);
        } else if (!isUnusual && !isFarLonger && !hasFailed) {
            learn(wall, cpu);
        }
    }

    public synchronized Times times() {
        return calls == 0
                ? Times.NONE
                : new Times(
                        calls,
                        Math.round(Math.exp(logOfWall)),
                        Double.isNaN(logOfCpu) ? -1 : Math.round(Math.exp(logOfCpu)),
                        (long) longest);
    }

    private boolean hasLasted(long now, boolean isLeftOut) {
        doubtedSince = leftOut == 0 ? now : doubtedSince;
        seen = leftOut == 0 ? 1 : seen + 1;
        leftOut += isLeftOut ? 1 : 0;
        if (!isLeftOut || now - doubtedSince < LASTING) {
            return false;
        }
        boolean wereCommon = leftOut > seen / 5;
        leftOut = 0;
        return wereCommon;
    }

    private void learn(long wall, long cpu) {
        calls = Math.min(calls + 1, REMEMBERED);
        logOfWall = towards(logOfWall, wall);
        logOfCpu = cpu < 0 ? logOfCpu : towards(logOfCpu, cpu);
        longest = Math.max((double) wall, longest * (1 - 1.0 / REMEMBERED));
    }

    private double towards(double meanOfLogs, long value) {
        double log = Math.log((double) Math.max(1, value));
        return calls == 1 || Double.isNaN(meanOfLogs)
                ? log
                : meanOfLogs + Math.min(LARGEST_PULL, log - meanOfLogs) / calls;
    }
}
