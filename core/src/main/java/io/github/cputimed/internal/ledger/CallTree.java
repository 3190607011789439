package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.stats.Sample;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import java.util.List;

/**
 * A snapshot of one node of the call tree. Total CPU and allocation are the sums of self figures below it, so that a
 * flame graph adds up. Figures that were not measured are {@link Sample#ABSENT}.
 *
 * @param medianWall NaN for methods, which keep no samples
 */
public record CallTree(
        TimerId id, Totals totals, double medianWall, long totalCpu, long totalAllocated, List<CallTree> children) {

    static CallTree of(TimerId id, Totals totals, double medianWall, List<CallTree> children) {
        long cpu = totals.selfCpu();
        long allocated = totals.selfAllocated();
        for (CallTree child : children) {
            cpu = Totals.sumOfPresent(cpu, child.totalCpu);
            allocated = Totals.sumOfPresent(allocated, child.totalAllocated);
        }
        return new CallTree(id, totals, medianWall, cpu, allocated, children);
    }

    public long totalWall() {
        Summary wall = totals.wall();
        return wall == null ? Sample.ABSENT : wall.total();
    }

    /** Children that ran in parallel can take longer than their parent, which leaves it none. */
    public long selfWall() {
        long self = totalWall();
        if (self < 0) {
            return Sample.ABSENT;
        }
        for (CallTree child : children) {
            self -= Math.max(0, child.totalWall());
        }
        return Math.max(0, self);
    }
}
