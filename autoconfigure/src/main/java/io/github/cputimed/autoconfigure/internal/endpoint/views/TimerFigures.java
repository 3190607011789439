package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A snapshot of one timer, or of one of its series. */
public record TimerFigures(
        CallTimer timer,
        List<String> tagValues,
        Totals totals,
        UserSystemSplitter.@Nullable Parts split,
        List<TimerFigures> series) {

    private static final Comparator<TimerFigures> HOTTEST_FIRST = Comparator.<TimerFigures>comparingLong(
                    figures -> -figures.totals.selfCpu())
            .thenComparingLong(figures -> -figures.totals.calls())
            .thenComparing(figures -> figures.timer.id().name())
            .thenComparing(figures -> figures.timer.id().className())
            .thenComparing(figures -> figures.timer.id().method());

    /** By self CPU, highest first. */
    public static List<TimerFigures> of(Collection<SeriesSet> timers, Period period) {
        return timers.stream()
                .map(each -> of(each, period))
                .sorted(HOTTEST_FIRST)
                .toList();
    }

    private static TimerFigures of(SeriesSet all, Period period) {
        CallTimer timer = all.timer();
        List<TimerFigures> series = all.all().stream()
                .map(each -> {
                    Totals totals = each.totals(period);
                    return new TimerFigures(timer, each.tagValues(), totals, each.split(period, totals), List.of());
                })
                .filter(each -> !each.totals.isEmpty() || each.totals.isPartial())
                .sorted(HOTTEST_FIRST)
                .toList();
        Totals totals = new Totals();
        series.forEach(each -> totals.add(each.totals));
        UserSystemSplitter.Parts split = series.stream()
                .map(TimerFigures::split)
                .filter(Objects::nonNull)
                .reduce((a, b) -> new UserSystemSplitter.Parts(a.user() + b.user(), a.system() + b.system()))
                .orElse(null);
        return new TimerFigures(timer, List.of(), totals, split, series);
    }

    /** The same, with the series whose tag values are wanted ahead of the others. */
    public TimerFigures withFirst(Predicate<List<String>> wanted) {
        return new TimerFigures(
                timer,
                tagValues,
                totals,
                split,
                series.stream()
                        .sorted(Comparator.comparing(each -> !wanted.test(each.tagValues)))
                        .toList());
    }

    boolean isTagged() {
        return series.stream().flatMap(each -> each.tagValues.stream()).anyMatch(value -> !value.equals(TimerId.NONE));
    }
}
