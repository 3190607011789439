package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.internal.timers.TimerId;
import org.jspecify.annotations.Nullable;

/**
 * What a release has done to one route or job. Figures are for one request, and NaN where they are not known.
 *
 * @param lead the figure that has decided the verdict, which for {@link Figure#CALLS} may be its statements
 * @param cpuRise as a share of what was expected, after the machine's factor
 * @param hasOtherCpu whether that rise, or fall, is more than noise
 * @param cores that rise at this instance's traffic
 */
public record RouteChange(
        TimerId id,
        Verdict verdict,
        @Nullable Figure lead,
        Pair requests,
        Pair statements,
        Pair allocation,
        Pair cpu,
        double cpuRise,
        boolean hasOtherCpu,
        double cores,
        @Nullable Cause cause) {

    public enum Verdict {
        DEARER,
        CHEAPER,
        SAME,
        UNKNOWN
    }

    public record Pair(double before, double after) {
        public double rise() {
            return after - before;
        }
    }

    /** The deepest call that explains the change. A route that is its own cause has no caller. */
    public record Cause(TimerId id, @Nullable TimerId caller, Kind kind, Pair calls) {
        public enum Kind {
            NEW,
            CALLS,
            COST
        }
    }

    public boolean hasOtherStatements() {
        return lead == Figure.CALLS && Math.abs(statements.rise()) >= PathChange.A_CALL;
    }
}
