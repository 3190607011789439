package io.github.cputimed.internal.reading;

import org.jspecify.annotations.Nullable;

/**
 * What the steps of one timer that were read in full have shown, for each length of step. A rare wait is mostly of another length
 * than the timer's computing, and so is never taken for that. Threads race on it, and a lost update forgets one step.
 */
public final class StepSample {
    static final long UNKNOWN = -1;

    /** Lengths double from 4 µs. The last takes in all from 32 ms on. */
    private static final int LENGTHS = 14;

    private static final int SHORTEST_LOG = 12;
    private static final int ENOUGH_STEPS = 8;

    /** So it remembers about the last 64 steps of each length. */
    private static final float MEMORY = 63f / 64;

    /** Steps that compute for less of their time than this are read, so that an estimate has little to get wrong. */
    private static final float COMPUTING = 0.95f;

    // Each length has these three sums, and then one for each reason for waiting.
    private static final int STEPS = 0;
    private static final int WALL = 1;
    private static final int LOST = 2;
    private static final int REASONS = 3;
    private static final int ROW = REASONS + 6;

    final Pace pace = new Pace(8, 200);
    private float @Nullable [] sums;

    /** Takes in a step that was off the CPU for so long, for the reasons in its usage. */
    void learn(long wall, long lost, Usage step) {
        float[] known = sums;
        if (known == null) {
            known = new float[LENGTHS * ROW];
            sums = known;
        }
        int row = rowOf(wall);
        for (int i = row; i < row + ROW; i++) {
            known[i] *= MEMORY;
        }
        known[row + STEPS]++;
        known[row + WALL] += (float) wall;
        known[row + LOST] += (float) lost;
        for (int i = 0; i < Quantity.WAITS.size(); i++) {
            known[row + REASONS + i] += (float) Math.max(0, step.get(Quantity.WAITS.get(i)));
        }
    }

    /** The CPU time of a step of this length, or {@link #UNKNOWN} unless such steps are known to compute. */
    long cpuOf(long wall) {
        float[] known = sums;
        int row = rowOf(wall);
        float share =
                known == null || known[row + STEPS] < ENOUGH_STEPS ? 0 : 1 - known[row + LOST] / known[row + WALL];
        return share >= COMPUTING ? (long) (wall * (double) share) : UNKNOWN;
    }

    /** Divides a step's lost time as that of its kind was. Collections are known without a sample. */
    void explain(long wall, long lost, Usage step) {
        float[] known = sums;
        int row = rowOf(wall);
        int collections = Quantity.WAITS.indexOf(Quantity.WAIT_GC);
        float all = known == null ? 0 : known[row + LOST] - known[row + REASONS + collections];
        for (int i = 0; known != null && all > 0 && i < Quantity.WAITS.size(); i++) {
            double part = i == collections ? 0 : Math.min(1, known[row + REASONS + i] / all);
            step.add(Quantity.WAITS.get(i), (long) (lost * part));
        }
    }

    private static int rowOf(long wall) {
        return ROW * Math.max(0, Math.min(LENGTHS - 1, 63 - Long.numberOfLeadingZeros(wall) - SHORTEST_LOG));
    }
}
