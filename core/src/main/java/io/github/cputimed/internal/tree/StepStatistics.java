package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/**
 * What the steps at one place in the tree have shown when they were read in full, for each length of step. A rare wait is mostly of
 * another length than the place's computing, and so is never taken for that. Threads race on it, and a lost update forgets one step.
 */
public final class StepStatistics {
    /** Lengths double from 4 µs. The last takes in all from 32 ms on. */
    private static final int LENGTHS = 14;

    private static final int SHORTEST_LOG = 12;

    private final @Nullable Row[] rows = new Row[LENGTHS];

    /** About the last 64 steps of one length, and the straight line that gives their time off the CPU from their wall time. */
    public static final class Row {
        private static final double MEMORY = 63.0 / 64;

        // It is asked a hundred times as often as it learns, so the answers are kept.
        private double slope;
        private double intercept;
        private double scatter;
        private double doubt;
        private double meanBytes;

        private double steps;
        private double wall;
        private double lost;
        private double bytes;
        private double wallSquares;
        private double lostSquares;
        private double wallByLost;
        private double @Nullable [] reasons;

        /** How long such a step is usually off the CPU. */
        public double lostOf(long stepWall) {
            double usual = intercept + slope * stepWall;
            return usual < 0 ? 0 : usual > stepWall ? stepWall : usual;
        }

        /** The variance around that. The fewer steps were seen, the more the next may differ from them all. */
        public double variance(long stepWall) {
            return scatter + doubt * stepWall * stepWall;
        }

        public double meanBytes() {
            return meanBytes;
        }

        /** Divides a step's lost time as that of its kind was. Collections are known without a sample. */
        public void explain(long time, Usage step) {
            double[] known = reasons;
            int collections = Quantity.WAITS.indexOf(Quantity.WAIT_GC);
            double all = known == null ? 0 : lost - known[collections];
            for (int i = 0; known != null && all > 0 && i < known.length; i++) {
                step.add(Quantity.WAITS.get(i), i == collections ? 0 : (long) (time * Math.min(1, known[i] / all)));
            }
        }

        private void learn(double stepWall, double stepLost, double stepBytes, @Nullable Usage waits) {
            steps = MEMORY * steps + 1;
            wall = MEMORY * wall + stepWall;
            lost = MEMORY * lost + stepLost;
            bytes = MEMORY * bytes + stepBytes;
            wallSquares = MEMORY * wallSquares + stepWall * stepWall;
            lostSquares = MEMORY * lostSquares + stepLost * stepLost;
            wallByLost = MEMORY * wallByLost + stepWall * stepLost;
            double[] known = reasons == null && waits != null ? new double[Quantity.WAITS.size()] : reasons;
            for (int i = 0; known != null && i < known.length; i++) {
                known[i] = MEMORY * known[i] + (waits == null ? 0 : Math.max(0, waits.get(Quantity.WAITS.get(i))));
            }
            reasons = known;

            double spread = wallSquares - wall * wall / steps;
            double together = wallByLost - wall * lost / steps;
            slope = spread > 1 ? Math.max(0, Math.min(1, together / spread)) : lost / Math.max(1, wall);
            intercept = (lost - slope * wall) / steps;
            scatter = Math.max(0, (lostSquares - lost * lost / steps - slope * together) / steps);
            doubt = 1 / (4 * (1 + steps * steps));
            meanBytes = bytes / steps;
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
        row.learn((double) wall, (double) lost, (double) bytes, waits);
        rows[indexOf(wall)] = row;
    }

    private static int indexOf(long wall) {
        return Math.max(0, Math.min(LENGTHS - 1, 63 - Long.numberOfLeadingZeros(wall) - SHORTEST_LOG));
    }
}
