package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import java.util.Comparator;
import java.util.List;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;

/** The timers by their rise in self CPU time from an earlier period to the latest. */
final class ChangesView {
    private ChangesView() {}

    static WebEndpointResponse<Object> of(TimingRuntime running, String last, String ago) {
        Periods periods = new Periods(running);
        return periods.over(
                last,
                ago,
                before -> periods.over(
                        last,
                        null,
                        now -> before.ago() < now.nanos() / 2 || before.ago() == 0
                                ? Responses.badRequest(
                                        "The parameter ago must be at least as long as last, or the two periods would overlap.")
                                : Responses.json(json(running, before, now))));
    }

    private static Json json(TimingRuntime running, History.Kept before, History.Kept now) {
        List<Change> changes = running.engine().timers().all().stream()
                .map(timer -> new Change(timer.timer().id(), side(timer, before), side(timer, now)))
                .filter(change -> !change.before().totals().isEmpty()
                        || !change.now().totals().isEmpty())
                .sorted(Comparator.comparingDouble((Change change) -> Double.isNaN(change.rise()) ? 0 : -change.rise())
                        .thenComparing(change -> change.id().name()))
                .toList();
        return Json.document()
                .seconds("period", (double) now.nanos())
                .seconds("periodBefore", (double) before.nanos())
                .seconds("ago", (double) before.ago())
                .with("timers", Json.array(changes, ChangesView::change));
    }

    private static Change.Side side(SeriesSet timer, History.Kept kept) {
        return new Change.Side(timer.totals(kept.period()), (double) kept.nanos());
    }

    private static Json change(Change change) {
        return new Json()
                .id(change.id())
                .ratio("coresBefore", change.before().cores())
                .ratio("coresNow", change.now().cores())
                .ratio("fromCalls", change.fromCalls())
                .ratio("fromCost", change.fromCost())
                .with("significant", change.isSignificant())
                .with("text", change.isSignificant() ? change.sentence() : null)
                .with("before", perCall(change.before()))
                .with("now", perCall(change.now()));
    }

    private static Json perCall(Change.Side side) {
        Totals totals = side.totals();
        Summary wall = totals.wall();
        Json json = new Json().with("calls", totals.calls());
        return wall == null
                ? json
                : json.seconds("selfCpu", side.cost())
                        .seconds("wall", wall.mean())
                        .waits(reason -> totals.total(reason) / totals.calls());
    }
}
