package io.github.cputimed.internal.reading;

/**
 * How the calls of a timer that nobody asked for usually go, which lets a busy thread leave the CPU clock unread around them.
 * Threads race on it, and a lost update only delays what it learns.
 */
public final class CostProfile {
    /** A step may be longer than usual by this much, since a shorter wait cannot be told from noise anyway. */
    public static final long SLACK = ThreadWaits.NOTICEABLE;

    /** After a step of this length a reading costs next to nothing. */
    public static final long LONGEST = 500_000;

    /** A place is read for a call for each microsecond of its wait, within these bounds. So a stray wait costs little. */
    private static final int FEWEST_CALLS = 64;

    private static final int MOST_CALLS = 256;

    /** One call in so many takes more than {@link #high}. */
    private static final int ONE_IN = 32;

    private int typical;
    private int high;
    private int toRead;
    private int round;

    /** The median of its calls' self CPU time. */
    public long typical() {
        return typical;
    }

    /** How long the next step of a call that has used so much may be, and still be taken for computing. */
    public long allowance(long used) {
        return toRead > 0 ? SLACK : Math.max(SLACK, Math.min(LONGEST, high + SLACK - used));
    }

    /** Whether a step of this length could be taken for computing. */
    public boolean isUsual(long step) {
        return step <= Math.min(LONGEST, high + SLACK);
    }

    /** Whether it has lately waited, or may have. */
    public boolean waits() {
        return toRead > 0;
    }

    public void waited(long nanos) {
        toRead = (int) Math.max(toRead, Math.max(FEWEST_CALLS, Math.min(MOST_CALLS, nanos / 1_000)));
    }

    /** For the thread on which a call ends. */
    public void ended() {
        if (toRead > 0) {
            toRead--;
        }
    }

    /** True once in each round. */
    public boolean isFirstIn(int newRound) {
        if (round == newRound) {
            return false;
        }
        round = newRound;
        return true;
    }

    public void learn(long selfCpu) {
        if (selfCpu >= 0) {
            typical = towards(typical, selfCpu, 1);
            high = towards(high, selfCpu, ONE_IN - 1);
        }
    }

    /** It settles where a step up is so many times rarer than a step down. */
    private static int towards(int estimate, long seen, int rarer) {
        int step = 500 + estimate / 16;
        return (int) Math.min(
                Integer.MAX_VALUE / 2,
                seen > estimate ? Math.min(seen, estimate + step) : Math.max(seen, estimate - step / rarer));
    }
}
