package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.util.concurrent.atomic.AtomicLong;

/** The CPU time of the threads of one name. */
public final class Pool {
    private final String name;
    /** For periods and resets, which a meter does not have. */
    final Tally tally = new Tally();

    private final AtomicLong nanos = new AtomicLong();

    /** What it has used in about the last minute. Only the thread that reads the pools may use it. */
    double recent;

    Pool(String name) {
        this.name = name;
    }

    public String name() {
        return name;
    }

    /** Since the process began. It never falls. */
    public long nanos() {
        return nanos.get();
    }

    public long nanos(Period period) {
        Totals sum = new Totals();
        period.add(tally, sum);
        return Math.max(0, sum.selfCpu());
    }

    void add(long cpu) {
        Usage used = new Usage();
        used.add(Quantity.CPU, cpu);
        tally.add(new Entry(used, used));
        nanos.addAndGet(cpu);
    }
}
