package io.github.cputimed.internal.tree;

import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The tallies of the nodes that one series owns. */
public final class OwnedTallies {
    // A set, as a claim that ran out of stack is made again.
    private final Set<Tally> tallies = ConcurrentHashMap.newKeySet(1);

    void add(Tally tally) {
        tallies.add(tally);
    }

    public void addTo(Totals sum, Period period) {
        tallies.forEach(tally -> period.add(tally, sum));
    }
}
