package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/**
 * What the steps at one place in the tree have shown when they were read in full, for each length of step. A rare wait is mostly of
 * another length than the place's computing, and so is never taken for that. Threads race on it, and a lost update forgets one step.
 */
public final class StepSample {
    /** Lengths double from 4 µs. The last takes in all from 32 ms on. */
    private static final int LENGTHS = 14;

    private static final int SHORTEST_LOG = 12;

    private final @Nullable Row[] rows = new Row[LENGTHS];

    /** Sums over about the last 64 steps of one length. */
    public static final class Row {
        private static final double MEMORY = 63.0 / 64;

        private double steps;
        private double wall;
        private double lost;
        private double bytes;
        private double wallSquares;
        private double lostSquares;
        private double wallByLost;
        private double @Nullable [] reasons;

        /** How long such a step is usually off the CPU, by the straight line that fits those that were seen. */
        public double lostOf(long stepWall) {
            return Math.max(0, Math.min(stepWall, lost / steps + slope() * (stepWall - wall / steps)));
        }

        /** The variance around that. The fewer steps were seen, the more the next may differ from them all. */
        public double variance(long stepWall) {
            double left = lostSquares - lost * lost / steps - slope() * (wallByLost - wall * lost / steps);
            return Math.max(0, left / steps) + (double) stepWall * stepWall / (4 * (1 + steps * steps));
        }

        public double meanBytes() {
            return bytes / steps;
        }

        /** Divides a step's lost time as that of its kind was. Collections are known without a sample. */
        public void explain(long time, Usage step) {
            double[] known = reasons;
            int collections = Quantity.WAITS.indexOf(Quantity.WAIT_GC);
            double all = known == null ? 0 : lost - known[collections];
            for (int i = 0; known != null && all > 0 && i < known.length; i++) {
                step.add(Quantity.WAITS.get(i), i == collections ? 0 : (long) (time * Math.min(1.0, known[i] / all)));
            }
        }

        private double slope() {
            double spread = wallSquares - wall * wall / steps;
            return spread > 1
                    ? Math.max(0, Math.min(1, (wallByLost - wall * lost / steps) / spread))
                    : lost / Math.max(1, wall);
        }

        private void learn(long stepWall, long stepLost, long stepBytes, @Nullable Usage waits) {
            steps = MEMORY * steps + 1;
            wall = MEMORY * wall + stepWall;
            lost = MEMORY * lost + stepLost;
            bytes = MEMORY * bytes + stepBytes;
            wallSquares = MEMORY * wallSquares + (double) stepWall * stepWall;
            lostSquares = MEMORY * lostSquares + (double) stepLost * stepLost;
            wallByLost = MEMORY * wallByLost + (double) stepWall * stepLost;
            double[] known = reasons == null && waits != null ? new double[Quantity.WAITS.size()] : reasons;
            for (int i = 0; known != null && i < known.length; i++) {
                known[i] = MEMORY * known[i] + (waits == null ? 0 : Math.max(0, waits.get(Quantity.WAITS.get(i))));
            }
            reasons = known;
        }
    }

    /** Null while no step of this length has been seen. */
    public @Nullable Row of(long wall) {
        return rows[indexOf(wall)];
    }

    /** Takes in a step that was off the CPU for so long, for these reasons. */
    public void learn(long wall, long lost, long bytes, @Nullable Usage waits) {
        Row row = of(wall);
        row = row != null ? row : new Row();
        row.learn(wall, lost, bytes, waits);
        rows[indexOf(wall)] = row;
    }

    private static int indexOf(long wall) {
        return Math.max(0, Math.min(LENGTHS - 1, 63 - Long.numberOfLeadingZeros(wall) - SHORTEST_LOG));
    }
}
