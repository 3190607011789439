package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.OwnCpu;
import io.github.cputimed.internal.stats.Tally;
import java.util.function.Consumer;

/** The CPU time that timing has cost, over any period. */
public final class Overhead {
    private final OwnCpu source;
    private final Pool spent = new Pool("cputimed");

    public Overhead(OwnCpu source) {
        this.source = source;
    }

    /** Takes in what has been spent since the last time. */
    public synchronized void refresh() {
        long more = source.nanos() - spent.nanos();
        if (more > 0) {
            spent.add(more);
        }
    }

    public long nanos(Period period) {
        return spent.nanos(period);
    }

    public void forEachTally(Consumer<Tally> visitor) {
        visitor.accept(spent.tally);
    }
}
