package io.github.cputimed.internal.series;

import io.github.cputimed.internal.guard.OverflowSafe;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One timer's series, one for each combination of its tags. */
public final class SeriesSet {
    private final CallTimer timer;
    private final Series.Context context;
    private final Map<List<String>, Series> series = new ConcurrentHashMap<>(2);

    SeriesSet(CallTimer timer, Series.Context context) {
        this.timer = timer;
        this.context = context;
    }

    public CallTimer timer() {
        return timer;
    }

    /** The series for tag values, one for each declared key, that {@link TagValues} has admitted. */
    public Series series(List<String> tagValues) {
        Series known = series.get(tagValues);
        if (known != null) {
            return known;
        }
        Limit limit = context.limits().series;
        Series admitted = OverflowSafe.computeUnlessRefused(
                series,
                List.copyOf(tagValues),
                values -> series.isEmpty() || limit.tryTake() ? new Series(timer, values, context) : null);
        if (admitted != null) {
            return admitted;
        }
        limit.fold();
        return OverflowSafe.computeIfAbsent(
                series,
                Collections.nCopies(tagValues.size(), TimerId.OTHER),
                values -> new Series(timer, values, context));
    }

    /** Of all its series. */
    public Totals totals(Period period) {
        Totals sum = new Totals();
        series.values().forEach(each -> sum.add(each.totals(period)));
        return sum;
    }

    public Collection<Series> all() {
        return Collections.unmodifiableCollection(series.values());
    }
}
