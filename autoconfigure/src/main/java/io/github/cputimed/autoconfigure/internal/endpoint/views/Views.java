package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.Diagnostician;
import io.github.cputimed.autoconfigure.internal.diagnosis.EarlierPeriod;
import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.methods.woven.AgentAccess;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCalls;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.tree.NodeSnapshot;
import io.github.cputimed.internal.view.TreeTable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/** One application's views, with what they share. */
public final class Views {
    private final Supplier<TimingRuntime> running;
    private final Supplier<Instance> instance;
    private final Diagnostician diagnostician;
    private final Notebook notes;
    private final AgentAccess weave;
    private final Set<String> auto;
    private final Environment environment;
    private final InsideView inside;
    private final ClockView clock = new ClockView();

    public Views(
            Supplier<TimingRuntime> running,
            ApplicationContext context,
            Diagnostician diagnostician,
            Notebook notes,
            AgentAccess weave,
            Set<String> auto) {
        this.running = running;
        this.instance = SingletonSupplier.of(() -> Instance.of(context));
        this.environment = context.getEnvironment();
        this.diagnostician = diagnostician;
        this.notes = notes;
        this.weave = weave;
        this.auto = auto;
        this.inside = new InsideView(weave);
    }

    public TimingRuntime running() {
        return running.get();
    }

    public Instance instance() {
        return instance.get();
    }

    public Diagnostician diagnostician() {
        return diagnostician;
    }

    public TimersView timersView() {
        return new TimersView(engine(), notes, weave);
    }

    public Json timers(Collection<SeriesSet> chosen, Periods period) {
        Json clocks = clock.json(engine().calibration());
        return dated(
                period,
                kept -> timersView()
                        .of(chosen, kept, clocks)
                        .with("instance", instance().json()));
    }

    /** Timers, tree, slow calls and process, all of one moment. */
    public Json snapshot(Periods period) {
        Json clocks = clock.json(engine().calibration());
        return period.over(running(), moving -> {
            History.Kept kept = engine().history().freeze(moving);
            List<NodeSnapshot> roots = treeOf(kept);
            return new Json()
                    .with("instance", instance().json())
                    .span(kept)
                    .with("report", timersView().of(engine().timers().all(), kept, clocks))
                    .with("tree", TreeView.json(roots))
                    .with("slow", SlowView.json(engine(), kept))
                    .with("process", process(kept, roots));
        });
    }

    public Json process(Periods period) {
        return period.over(running(), kept -> process(kept, treeOf(kept)));
    }

    public Json process(History.Kept kept, List<NodeSnapshot> roots) {
        return new ProcessView(running(), auto, environment).json(kept, roots);
    }

    public Json tree(Periods period) {
        return dated(period, kept -> TreeView.json(treeOf(kept)));
    }

    public Json slow(Periods period) {
        return dated(period, kept -> SlowView.json(engine(), kept));
    }

    /** Of all routes and jobs, or of those with the name. */
    public Json dearest(@Nullable String name) {
        if (name != null
                && engine().timers().all().stream()
                        .noneMatch(each -> each.timer().id().name().equals(name))) {
            throw new Refusal(Refusal.NOT_FOUND, "No timer has that name.");
        }
        engine().flush();
        return SlowView.dearest(
                engine(),
                engine().dearest().all().stream()
                        .filter(call -> name == null || call.id().name().equals(name)));
    }

    public Json changes(Periods period) {
        return ChangesView.of(running(), period);
    }

    public Json timeline() {
        running().refresh();
        return TimelineView.json(running());
    }

    public Json now() {
        List<RunningCalls.Untimed> untimed = running().calls().untimed(NowView.MOST_THREADS);
        return NowView.json(running().calls().read(NowView.MOST_CALLS), untimed);
    }

    public Json inside(InsideView.Look look, @Nullable String seconds) {
        return inside.look(running(), look, seconds).with("instance", instance().json());
    }

    public Json diagnosis(Periods period) {
        Moment now = running().calls().read(0);
        Periods asked = period.orTheLast("1m");
        return dated(
                asked,
                kept -> Json.document()
                        .with("instance", instance().json())
                        .with(
                                "findings",
                                json(diagnostician.of(
                                        running(),
                                        now,
                                        kept,
                                        asked.looksBack(kept),
                                        treeOf(kept),
                                        EarlierPeriod.before(running(), kept)))));
    }

    public static List<Json> json(List<Finding> findings) {
        return findings.stream()
                .map(finding -> new Json()
                        .with("kind", finding.kind())
                        .with("text", finding.text())
                        .with("name", finding.name())
                        .with("evidence", finding.evidence())
                        .with(
                                "beganAt",
                                finding.over() == null
                                        ? null
                                        : finding.over().from().toString())
                        .with(
                                "lastSeenAt",
                                finding.over() == null
                                        ? null
                                        : finding.over().to().toString()))
                .toList();
    }

    public String folded(Periods period, @Nullable String metric, @Nullable String filter) {
        return FoldedStacks.of(period.over(running(), this::treeOf), metric, new TimerFilter(engine(), filter));
    }

    /** Of the period, or of so many seconds from now on, which is what pprof's clients ask for. */
    public byte[] pprof(Periods period, @Nullable String metric, @Nullable String seconds) {
        Metric chosen = Metric.named(metric);
        Periods covered = seconds == null ? period : period.afterWaitingFor(seconds, running());
        running().refresh();
        return engine().history().marking(() -> {
            byte[] profile = covered.ifKept(engine().history(), kept -> Pprof.of(treeOf(kept), kept, chosen));
            if (profile == null) {
                throw Refusal.badRequest(covered.whyNotKept(engine().history()));
            }
            return profile;
        });
    }

    public Json releases() {
        return ReleasesView.list(diagnostician.releases(), engine());
    }

    public Json compare(@Nullable String base) {
        return ReleasesView.compare(diagnostician.releases(), engine(), base);
    }

    public String csv(Periods period, @Nullable String filter) {
        return Csv.of(period.over(running(), this::treeOf), new TimerFilter(engine(), filter));
    }

    /** The table, and below it the text of each statement that it names. */
    public String text(Periods period, @Nullable String filter) {
        List<NodeSnapshot> roots = period.over(running(), this::treeOf);
        TimerFilter wanted = new TimerFilter(engine(), filter);
        Set<String> statements = new LinkedHashSet<>();
        FoldedStacks.walk(roots, "", (path, node) -> {
            if (!wanted.statementOf(node.id()).isEmpty() && wanted.test(node.id())) {
                statements.add(node.id().name() + ": " + wanted.statementOf(node.id()) + "\n");
            }
        });
        return TreeTable.compact(roots, wanted) + (statements.isEmpty() ? "" : "\n" + String.join("", statements));
    }

    private Json dated(Periods period, Function<History.Kept, Json> view) {
        return period.over(running(), kept -> Periods.dated(view.apply(kept), kept));
    }

    private List<NodeSnapshot> treeOf(History.Kept kept) {
        return engine().tree(kept.period());
    }

    private TimingEngine engine() {
        return running().engine();
    }
}
