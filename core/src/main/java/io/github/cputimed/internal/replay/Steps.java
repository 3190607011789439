package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.tree.StepStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steps since the last reading, which share what that reading measured. Nothing is predicted: their figures add up to the
 * measurement, so a callee never exceeds its caller. The sample only says where the time off the CPU is likeliest to lie.
 */
final class Steps {
    /** Less time off the CPU than this is noise of the clocks. */
    private static final long NOTICEABLE = 25_000;

    /** No thread leaves the CPU for less than this. It is the cost of interrupts and of the readings, which all steps share. */
    private static final long NO_WAIT = 3_000;

    /** A step this long is always followed by a reading, so what was seen of it can stand for others. */
    private static final long LONG = 1_000_000;

    /** Less than a thousandth of the wall time is not worth another round of sharing out. */
    private static final int PRECISION = 10;

    private Step[] steps = {};
    private int count;

    /** One step, and then the frames that ended with it. */
    static final class Step {
        @Nullable
        ReplayedFrame frame;

        final List<ReplayedFrame> thenEnded = new ArrayList<>(0);
        long wall;
        long cpu;
        long bytes;
        StepStatistics.@Nullable Row usual;
        double lost;
        double variance;

        double varianceBothWays() {
            return variance < lost * lost ? variance : lost * lost;
        }
    }

    boolean isEmpty() {
        return count == 0;
    }

    int count() {
        return count;
    }

    Step get(int index) {
        return steps[index];
    }

    Step last() {
        return steps[count - 1];
    }

    void add(@Nullable ReplayedFrame frame, long wall) {
        if (count == steps.length) {
            Step[] more = Arrays.copyOf(steps, 2 * count + 2);
            for (int i = count; i < more.length; i++) {
                more[i] = new Step();
            }
            steps = more;
        }
        Step step = steps[count];
        step.frame = frame;
        step.wall = wall;
        step.thenEnded.clear();
        count++;
    }

    /** Returns how many there were. Each stays as it is until the next is added. */
    int take() {
        int taken = count;
        count = 0;
        return taken;
    }

    /** Gives each step its CPU time and allocation. Returns whether the measurement contradicts the sample. */
    boolean divide(long cpu, long bytes) {
        long wall = 0;
        double expected = 0;
        double variance = 0;
        for (int i = 0; i < count; i++) {
            Step step = steps[i];
            StepStatistics sample = step.frame == null ? null : step.frame.sample();
            step.usual = sample == null ? null : sample.of(step.wall);
            step.lost = step.usual == null ? 0 : step.usual.lostOf(step.wall);
            step.variance = step.usual == null ? (double) step.wall * step.wall / 4 : step.usual.variance(step.wall);
            wall += step.wall;
            expected += step.lost;
            variance += step.variance;
        }
        double surprise = Math.max(0, wall - cpu) - expected;
        if (wall - cpu < Math.min(NO_WAIT, wall / 64)) {
            double share = cpu >= wall ? 0 : (double) (wall - cpu) / wall;
            for (int i = 0; i < count; i++) {
                steps[i].lost = share * steps[i].wall;
            }
        } else {
            double left = surprise > 0 ? spreadAmongTheWaiting(surprise) : surprise;
            for (int round = 0; round < count && Math.abs(left) >= Math.max(count, wall >> PRECISION); round++) {
                left = spread(left);
            }
        }
        roundCpu(cpu);
        divideBytes(cpu, bytes);
        return Math.abs(surprise) > Math.max(NOTICEABLE, wall / 4) && surprise * surprise > 16 * variance;
    }

    /** The step that the reasons of a reading are put down to. */
    Step mostWaiting() {
        Step most = steps[0];
        for (int i = 1; i < count; i++) {
            most = steps[i].lost > most.lost ? steps[i] : most;
        }
        return most;
    }

    /** Adds to what is known of why a step waited, or teaches the sample where that is all known. Null if there is nothing. */
    static @Nullable Usage explain(Step step, @Nullable Usage known) {
        long left = (long) step.lost;
        if (left < NOTICEABLE) {
            return known;
        }
        for (int i = 0; known != null && i < Quantity.WAITS.size(); i++) {
            left -= Math.max(0, known.get(Quantity.WAITS.get(i)));
        }
        StepStatistics sample = step.frame == null ? null : step.frame.sample();
        if (left < step.lost / 10 && step.wall >= LONG && sample != null) {
            sample.learn(step.wall, (long) step.lost, step.bytes, known);
        } else if (left >= NOTICEABLE && step.usual != null) {
            Usage all = known == null ? new Usage() : known.copy();
            step.usual.explain(left, all);
            return all;
        }
        return known;
    }

    /**
     * A step that seldom waits can take more than its share, but never less than nothing, which would favour it in the sum. So the
     * first standard deviation of a surprise goes to the steps that could give as much back. Returns the rest.
     */
    private double spreadAmongTheWaiting(double surprise) {
        double variance = 0;
        for (int i = 0; i < count; i++) {
            variance += steps[i].varianceBothWays();
        }
        double share = Math.min(surprise, Math.sqrt(variance)) / variance;
        double left = surprise;
        for (int i = 0; i < count && variance > 0; i++) {
            Step step = steps[i];
            double more = Math.min(step.wall - step.lost, share * step.varianceBothWays());
            step.lost += more;
            left -= more;
        }
        return left;
    }

    /** Shares out time off the CPU beyond or short of the expected, most to the steps that vary most. Returns what found no room. */
    private double spread(double surprise) {
        double variance = 0;
        for (int i = 0; i < count; i++) {
            Step step = steps[i];
            step.variance = (surprise > 0 ? step.lost < step.wall : step.lost > 0) ? step.variance : 0;
            variance += step.variance;
        }
        double left = surprise;
        double share = surprise / variance;
        for (int i = 0; i < count && variance > 0; i++) {
            Step step = steps[i];
            double lost = step.lost + share * step.variance;
            lost = lost < 0 ? 0 : lost > step.wall ? step.wall : lost;
            left -= lost - step.lost;
            step.lost = lost;
        }
        return left;
    }

    private void roundCpu(long cpu) {
        long left = cpu;
        Step most = steps[0];
        for (int i = 0; i < count; i++) {
            Step step = steps[i];
            step.cpu = Math.max(0, Math.min(left, step.wall - (long) (step.lost + 0.5)));
            left -= step.cpu;
            most = step.cpu >= most.cpu ? step : most;
        }
        most.cpu += left;
    }

    private void divideBytes(long cpu, long bytes) {
        double perNanosecond = (double) bytes / Math.max(1, cpu);
        double weights = 0;
        for (int i = 0; i < count; i++) {
            weights += usualBytes(steps[i], perNanosecond);
        }
        long left = bytes;
        double scale = bytes / weights;
        for (int i = 0; i < count; i++) {
            Step step = steps[i];
            double share = weights > 0 ? scale * usualBytes(step, perNanosecond) : perNanosecond * step.cpu;
            step.bytes = i == count - 1 ? left : Math.min(left, (long) (share + 0.5));
            left -= step.bytes;
        }
    }

    private static double usualBytes(Step step, double perNanosecond) {
        return step.usual == null ? step.cpu * perNanosecond : step.usual.meanBytes();
    }
}
