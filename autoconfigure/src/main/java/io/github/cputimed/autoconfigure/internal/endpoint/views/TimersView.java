package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.diagnosis.Repeats;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import io.github.cputimed.autoconfigure.internal.notes.Note;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.notes.Skipped;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.slow.RepeatedStatements;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import io.github.cputimed.internal.timers.CallTimer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The endpoint's main document: the timers, the clock, and what is skipped or folded. */
public final class TimersView {

    private static final String UNTOLD =
            "Much of its waiting has no reason that could be told. None can while no thread works for a"
                    + " call, as when a future, publisher or coroutine is pending, and on a virtual thread only garbage collection can.";

    private final TimingEngine engine;
    private final Notebook notebook;
    private final AgentAccess weave;

    TimersView(TimingEngine engine, Notebook notebook, AgentAccess weave) {
        this.weave = weave;
        this.engine = engine;
        this.notebook = notebook;
    }

    Json of(Collection<SeriesSet> timers, History.Kept kept, Json clock) {
        List<Json> listed = Json.array(TimerFigures.of(timers, kept.period()), this::timer);
        return withWhatIsMissing(Json.document()
                .with("timers", listed)
                .with(
                        "repeats",
                        Repeats.in(engine, kept).stream().map(this::repeat).toList())
                .with("clock", clock));
    }

    public Json withWhatIsMissing(Json document) {
        return document.with(
                        "skipped",
                        Stream.concat(notebook.skipped().stream(), weave.failures().stream())
                                .map(TimersView::skipped)
                                .toList())
                .with("notes", notes())
                .with("weave", PatternRequests.json(weave))
                .with(
                        "limits",
                        engine.limits().all().stream().map(TimersView::limit).toList());
    }

    public Json timer(TimerFigures figures) {
        CallTimer timer = figures.timer();
        Json json = figures(
                new Json().id(timer.id()).with("enabled", timer.isEnabled()).with("statement", timer.statement()),
                figures);
        if (figures.isTagged()) {
            json.with(
                    "series",
                    figures.series().stream()
                            .map(series -> figures(new Json().tags(engine.tags().keys(), series.tagValues()), series))
                            .toList());
        }
        List<String> notes = new ArrayList<>(timer.notes());
        if (engine.calibration().measures(Quantity.USER_TICKS)
                && figures.totals().cpu() != null
                && figures.split() == null
                && notes.isEmpty()) {
            notes.add("No timer tick has fallen in its calls yet, so user and system time are not known.");
        }
        long untold = figures.totals().total(Quantity.WAIT_OTHER);
        Summary wall = figures.totals().wall();
        if (wall != null && untold > wall.total() / 4 && untold / wall.count() > 100_000) {
            notes.add(UNTOLD);
        }
        return json.with("notes", notes);
    }

    private Json repeat(RepeatedStatements.Repeat repeat) {
        return new Json()
                .with("route", repeat.route().name())
                .with("caller", repeat.caller().name())
                .id(repeat.statement())
                .ratio("runs", Repeats.runs(repeat))
                .with("mostRuns", repeat.mostRuns())
                .with("calls", repeat.calls())
                .ratio("share", Repeats.share(repeat))
                .with("text", Repeats.sentence(engine, repeat));
    }

    private static Json figures(Json json, TimerFigures figures) {
        Totals totals = figures.totals();
        UserSystemSplitter.Parts split = figures.split();
        Json cpu = summary(totals.cpu());
        if (cpu != null) {
            cpu.amount("sampled", totals.sampled(Quantity.CPU));
        }
        if (cpu != null && split != null) {
            cpu.seconds("user", (double) split.user()).seconds("system", (double) split.system());
        }
        Json allocation = totals.total(Quantity.ALLOCATION) < 0
                ? null
                : new Json()
                        .amount("totalBytes", totals.total(Quantity.ALLOCATION))
                        .ratio(
                                "meanBytes",
                                (double) totals.total(Quantity.ALLOCATION) / totals.callsWith(Quantity.ALLOCATION))
                        .amount("sampled", totals.sampled(Quantity.ALLOCATION));
        return json.with("calls", totals.calls())
                .flag("partial", totals.isPartial())
                .with("errors", totals.errors())
                .with("cancelled", totals.cancelled())
                .with("wall", summary(totals.wall()))
                .with("cpu", cpu)
                .seconds("selfCpu", (double) totals.selfCpu())
                .amount("sampled", totals.sampled())
                .ratio("cpuShare", totals.cpuShare())
                .with("allocation", allocation)
                .with("connections", connections(totals))
                .waits(totals::total);
    }

    private static @Nullable Json connections(Totals totals) {
        return totals.callsWith(Quantity.CONNECTION_HELD) == 0
                ? null
                : new Json()
                        .with("calls", totals.callsWith(Quantity.CONNECTION_HELD))
                        .seconds("held", (double) totals.total(Quantity.CONNECTION_HELD))
                        .seconds("idle", (double) totals.total(Quantity.CONNECTION_IDLE));
    }

    private static @Nullable Json summary(@Nullable Summary summary) {
        return summary == null
                ? null
                : new Json()
                        .with("count", summary.count())
                        .seconds("total", (double) summary.total())
                        .seconds("mean", summary.mean())
                        .seconds("min", (double) summary.min())
                        .seconds("max", (double) summary.max())
                        .seconds("stddev", summary.deviation());
    }

    private List<Json> notes() {
        return Stream.concat(
                        engine.warnings().faults().stream().map(fault -> new Note("CpuTimed itself", fault)),
                        notebook.notes().stream())
                .map(note -> new Json().with("subject", note.subject()).with("text", note.text()))
                .toList();
    }

    private static Json skipped(Skipped skipped) {
        return new Json()
                .with("class", skipped.className())
                .with("method", skipped.method())
                .with("reason", skipped.reason());
    }

    private static Json limit(Limit limit) {
        return new Json().with("name", limit.name()).with("max", limit.max()).with("folded", limit.folded());
    }
}
