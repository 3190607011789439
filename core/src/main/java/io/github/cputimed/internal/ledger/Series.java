package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.meter.Gaps;
import io.github.cputimed.internal.meter.Usage;
import io.github.cputimed.internal.stats.Sample;
import io.github.cputimed.internal.stats.Splitter;
import io.github.cputimed.internal.stats.Tally;
import io.github.cputimed.internal.stats.Totals;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;

/** The calls to one timer that share their tag values. */
public final class Series {

    final CallTimer timer;

    private final List<String> tagValues;
    private final Tally tally = new Tally();
    private final Set<String> exceptions = new CopyOnWriteArraySet<>();
    private final @Nullable Splitter splitter;
    private final SeriesSink sink;

    Series(CallTimer timer, List<String> tagValues) {
        this.timer = timer;
        this.tagValues = tagValues;
        this.splitter = timer.ledger.measuresSplit() ? new Splitter() : null;
        this.sink = timer.ledger.sinks.apply(this);
    }

    public CallTimer timer() {
        return timer;
    }

    public List<String> tagValues() {
        return tagValues;
    }

    public SeriesSink sink() {
        return sink;
    }

    public Totals totals() {
        return tally.snapshot();
    }

    public Splitter.@Nullable Parts split() {
        return splitter == null ? null : splitter.totals();
    }

    /** Adds self figures, and with them a finished call if the sample is one. */
    void record(Sample sample, Usage total, Outcome outcome) {
        tally.add(sample);
        if (total.gaps != null) {
            explain(total.gaps);
        }
        try {
            sink.record(sample, sample.failed ? admit(outcome.tag) : outcome.tag);
            if (splitter != null && sample.isCall && total.hasSplit()) {
                Splitter.Parts parts = splitter.add(total.cpu, total.userTicks, total.systemTicks);
                if (parts != null) {
                    sink.split(parts.user(), parts.system());
                }
            } else if (splitter != null && sample.isCall) {
                sink.unsplit();
            }
        } catch (Throwable fault) {
            timer.ledger.warnings().fault(fault);
        }
        if (timer.isOverflow && sample.isCall) {
            timer.ledger.limits().timers.fold();
        }
    }

    void reset() {
        tally.reset();
        if (splitter != null) {
            splitter.reset();
        }
    }

    private void explain(Gaps gaps) {
        timer.explain(gaps.cpu());
        if (timer.ledger.measuresAllocation()) {
            timer.explain(gaps.allocation());
        }
        if (splitter != null) {
            timer.explain(gaps.split());
        }
    }

    private String admit(String exception) {
        if (exceptions.contains(exception)) {
            return exception;
        }
        Limits limits = timer.ledger.limits();
        if (!limits.exceptions.admit(timer.exceptions, exception)) {
            limits.exceptions.fold();
            return TimerId.OTHER;
        }
        if (!limits.series.tryTake(limits.seriesUsed)) {
            limits.series.fold();
            return TimerId.OTHER;
        }
        exceptions.add(exception);
        return exception;
    }
}
