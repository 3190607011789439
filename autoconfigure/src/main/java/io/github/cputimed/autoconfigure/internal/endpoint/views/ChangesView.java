package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.Change;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The timers by their rise in self CPU time from an earlier period to the latest. */
final class ChangesView {
    private ChangesView() {}

    /** With {@code from} and {@code to}, that span is the later period. */
    static Json of(TimingRuntime running, Periods asked) {
        String ago = Objects.requireNonNullElse(asked.ago(), "10m");
        Duration earlier = Periods.duration(ago);
        Periods later = new Periods(asked.last(), null, asked.from(), asked.to()).orTheLast("1m");
        return later.over(running, now -> {
            Periods before = later.last() != null || earlier == null
                    ? new Periods(Objects.requireNonNullElse(later.last(), "1m"), ago, null, null)
                    : new Periods(
                            Duration.ofNanos(now.nanos()).toString(),
                            Collections.min(List.of(earlier, Duration.ofDays(1)))
                                    .plusNanos(now.ago())
                                    .toString(),
                            null,
                            null);
            return before.over(running, kept -> {
                if (kept.ago() - now.ago() < now.nanos() / 2 || kept.ago() == 0) {
                    throw Refusal.badRequest(
                            "The parameter ago must be at least as long as the period, or the two would overlap.");
                }
                return json(running, kept, now);
            });
        });
    }

    private static Json json(TimingRuntime running, History.Kept before, History.Kept now) {
        Set<TimerId> open = running.engine().inspector().openCalls().stream()
                .flatMap(call -> call.chain().stream())
                .collect(Collectors.toSet());
        List<Change> changes = running.engine().timers().all().stream()
                .map(timer -> new Change(timer.timer().id(), side(timer, before), side(timer, now)))
                .filter(change -> !change.before().totals().isEmpty()
                        || !change.now().totals().isEmpty())
                .sorted(Comparator.comparingDouble((Change change) -> Double.isNaN(change.rise()) ? 0 : -change.rise())
                        .thenComparing(change -> change.id().name()))
                .toList();
        return Json.document()
                .span(now)
                .with("before", new Json().span(before))
                .seconds("period", (double) now.nanos())
                .seconds("periodBefore", (double) before.nanos())
                .seconds("ago", (double) before.ago())
                .with("timers", Json.array(changes, change -> change(change, open.contains(change.id()))));
    }

    private static Change.Side side(SeriesSet timer, History.Kept kept) {
        Totals totals = timer.totals(kept.period());
        return new Change.Side(totals, totals.selfCpu(), (double) kept.nanos());
    }

    private static Json change(Change change, boolean isOpen) {
        return new Json()
                .id(change.id())
                .ratio("coresBefore", change.before().cores())
                .ratio("coresNow", change.now().cores())
                .ratio("fromCalls", change.fromCalls())
                .ratio("fromCost", change.fromCost())
                .with("significant", change.isSignificant())
                .with("text", change.isSignificant() ? change.sentence(isOpen) : null)
                .with("before", perCall(change.before()))
                .with("now", perCall(change.now()));
    }

    private static Json perCall(Change.Side side) {
        Totals totals = side.totals();
        Summary wall = totals.wall();
        Json json = new Json().with("calls", totals.calls()).flag("partial", totals.isPartial());
        return wall == null
                ? json
                : json.seconds("selfCpu", side.cost())
                        .seconds("wall", wall.mean())
                        .waits(reason -> totals.total(reason) / totals.calls());
    }
}
