package io.github.cputimed.internal.reading;

/**
 * The rule for a step whose start was not read. Its CPU time lies between two bounds, which meet if the thread never waited. It
 * gets their middle, and its timer must read for a while to make up for the doubt.
 */
record SkippedReading(long least, long most) {
    /** So the doubt stays within half a percent of a timer's CPU time. */
    private static final int EXACT_PER_DOUBT = 200;

    /** The thread used so much in the step and in the unread time before it together. */
    static SkippedReading of(long used, long elapsed, long unread) {
        long most = Math.max(0, Math.min(elapsed, used));
        return new SkippedReading(Math.max(0, Math.min(most, used - unread)), most);
    }

    long cpu() {
        return (least + most) / 2;
    }

    long quota() {
        return (most - least) / 2 * EXACT_PER_DOUBT;
    }
}
