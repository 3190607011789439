package io.github.cputimed.autoconfigure.internal.endpoint.page;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.EarlierPeriod;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.NowView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.ReleasesView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.SlowView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimelineView;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimerFigures;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimerFilter;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCalls;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;

/** All that the page draws, as one reply about one moment. A report holds the same. */
public final class PageData {
    private static final int MOST_SKIPPED = 200;
    private static final int MOST_RELEASE_ROWS = 100;

    private final Views views;
    private final TimingRuntime running;
    private final Moment now;
    private final List<RunningCalls.Untimed> untimed;

    /** Looks at what is running, with the stacks of so many calls. */
    public PageData(Views views, int stacks) {
        this.views = views;
        this.running = views.running();
        this.untimed = running.calls().untimed(NowView.MOST_THREADS);
        this.now = running.calls().read(stacks);
    }

    public Moment now() {
        return now;
    }

    /** Where the period is not kept, it has why it is {@code gone}, and what is live. */
    public Json of(Periods period, Wanted wanted) {
        History history = running.engine().history();
        running.refresh();
        return history.marking(() -> {
            Json figures = period.ifKept(history, kept -> {
                // Somebody has this period in an address.
                if (period.from() != null) {
                    history.keepEdgesOf(kept);
                }
                return figures(history.freeze(kept), period.looksBack(kept), wanted);
            });
            Json page = figures != null ? figures : withoutFigures().with("gone", period.whyNotKept(history));
            return withWhatIsLive(page).with("timeline", TimelineView.json(running));
        });
    }

    /** For a heap that has no room for a copy of all timers' figures. */
    public Json lean(Periods period) {
        return withWhatIsLive(period.over(
                running,
                kept -> withoutFigures()
                        .span(kept)
                        .with("process", views.process(kept, List.of()))
                        .with("slow", SlowView.json(running.engine(), kept))
                        .flag("cut", true)));
    }

    private Json withoutFigures() {
        return Json.document().with("findings", Views.json(views.diagnostician().ofTheMoment(running, now)));
    }

    private Json withWhatIsLive(Json page) {
        Json all = views.timersView()
                .withWhatIsMissing(page)
                .with("instance", views.instance().json())
                .with("timeZone", ZoneId.systemDefault().getId())
                .with("at", running.engine().history().now().toString())
                .with("release", ReleasesView.forThePage(views.diagnostician().releases(), MOST_RELEASE_ROWS))
                .with("now", NowView.json(now, untimed))
                .with("clockNotes", running.engine().calibration().notes());
        return all.get("skipped") instanceof List<?> skipped && skipped.size() > MOST_SKIPPED
                ? all.with("skipped", skipped.subList(0, MOST_SKIPPED))
                        .with("moreSkipped", skipped.size() - MOST_SKIPPED)
                : all;
    }

    private Json figures(History.Kept kept, boolean looksBack, Wanted wanted) {
        TimingEngine engine = running.engine();
        List<NodeSnapshot> roots = engine.tree(kept.period());
        EarlierPeriod baseline = EarlierPeriod.before(running, kept);
        PageTables tables = new PageTables(
                TimerFigures.of(engine.timers().all(), kept.period()),
                kept.ago() == 0 ? now.calls() : List.of(),
                roots);
        PageTree tree = new PageTree(wanted, kept.nanos(), baseline);
        List<SlowCall> dearest = engine.dearest().all();
        return Json.document()
                .span(kept)
                .with("filter", wanted.filter())
                .flag("isAll", kept.period().isAll())
                .with("findings", Views.json(views.diagnostician().of(running, now, kept, looksBack, roots, baseline)))
                .with("process", views.process(kept, roots))
                .with("comparedWith", baseline == null ? null : new Json().span(baseline.kept()))
                .with("summary", tables.summary())
                .with("tables", tables.tables(wanted, new TimerFilter(engine, wanted.filter()), views.timersView()))
                .with("roots", tree.of(roots))
                .flag("cut", tree.wasCut() || tables.wasCut())
                .with("slow", SlowView.json(engine, kept))
                .with(
                        "dearest",
                        SlowView.dearest(
                                        engine,
                                        dearest.stream()
                                                .sorted(Comparator.comparing(
                                                        call -> !wanted.opened().contains(Wanted.keyOf(call.id()))))
                                                .limit(wanted.rows()))
                                .flag("cut", dearest.size() > wanted.rows()));
    }
}
