package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.notes.Findings;
import io.github.cputimed.autoconfigure.internal.woven.Weave;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.tree.NodeSnapshot;
import io.github.cputimed.internal.view.TreeTable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.annotation.DeleteOperation;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.env.Environment;
import org.springframework.util.MimeTypeUtils;

/** {@code /actuator/cputimed}. Boot 3 knows an optional parameter only by Spring's own {@code Nullable}. */
@WebEndpoint(id = "cputimed", defaultAccess = Access.READ_ONLY)
public final class CpuTimedEndpoint {

    private final boolean writable;
    private final Supplier<TimingRuntime> running;
    private final Findings findings;
    private final Set<String> auto;
    private final Weave weave;
    private final Environment environment;
    private final InsideView inside;
    private final NowView now = new NowView();
    private final ClockView clock = new ClockView();

    public CpuTimedEndpoint(
            Supplier<TimingRuntime> running,
            Findings findings,
            Weave weave,
            Set<String> auto,
            Environment environment,
            boolean writable) {
        this.environment = environment;
        this.running = running;
        this.findings = findings;
        this.weave = weave;
        this.inside = new InsideView(weave);
        this.auto = auto;
        this.writable = writable;
    }

    /** All timers, or those of one name. */
    @ReadOperation
    public WebEndpointResponse<Object> timers(
            @org.springframework.lang.Nullable String name,
            @org.springframework.lang.Nullable String last,
            @org.springframework.lang.Nullable String ago) {
        Collection<SeriesSet> chosen = name == null ? engine().timers().all() : named(name);
        if (name != null && chosen.isEmpty()) {
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
        }
        Json clocks = clock.json(engine().calibration());
        return periods()
                .over(
                        last,
                        ago,
                        kept -> new WebEndpointResponse<>(Periods.dated(
                                new TimersView(engine(), findings, weave).of(chosen, kept, clocks), kept)));
    }

    /** The views, and the page's files too, so that the actuator's path, port and security cover them all. */
    @ReadOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> view(
            @Selector String view,
            @org.springframework.lang.Nullable String metric,
            @org.springframework.lang.Nullable String last,
            @org.springframework.lang.Nullable String name,
            @org.springframework.lang.Nullable String seconds,
            @org.springframework.lang.Nullable String ago,
            @org.springframework.lang.Nullable String pool) {
        return switch (view) {
            case "process" -> periods().over(last, ago, kept -> Responses.json(process(kept)));
            case "now" -> Responses.json(now.json(engine().inspector()));
            case "inside" -> inside.look(running.get(), name == null ? List.of() : named(name), name, pool, seconds);
            case "timeline" -> Responses.json(TimelineView.json(running.get()));
            case "changes" -> ChangesView.of(running.get(), last == null ? "1m" : last, ago == null ? "10m" : ago);
            case "snapshot" -> snapshot(last, ago);
            case "csrf" -> Responses.json(Csrf.json());
            case "tree" ->
                periods().over(last, ago, kept -> Responses.json(Periods.dated(TreeView.json(tree(kept)), kept)));
            case "slow" ->
                periods().over(last, ago, kept -> Responses.json(Periods.dated(SlowView.json(engine(), kept), kept)));
            case "folded" -> periods().over(last, ago, kept -> folded(metric == null ? "cpu" : metric, tree(kept)));
            case "text" -> periods().over(last, ago, kept -> Responses.text("plain", TreeTable.compact(tree(kept))));
            case "csv" -> periods().over(last, ago, kept -> Responses.text("csv", Csv.of(tree(kept))));
            default -> {
                Page.File file = Page.file(view);
                yield file == null
                        ? Responses.notFound(
                                "The views are process, now, tree, slow, inside, timeline, changes, snapshot, ui, folded, text and csv.")
                        : Responses.text(file.subtype(), file.text());
            }
        };
    }

    /** Switches the timers of one name, or all. */
    @WriteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> setEnabled(
            @org.springframework.lang.Nullable String name, @org.springframework.lang.Nullable Boolean enabled) {
        if (!writable) {
            return Responses.readOnly();
        }
        if (enabled == null) {
            return Responses.badRequest("The body needs \"enabled\": true or false.");
        }
        if (name == null) {
            engine().timers().setEnabled(enabled);
        } else if (named(name).isEmpty()) {
            return Responses.notFound("No timer has that name.");
        } else {
            named(name).forEach(each -> engine().timers().setEnabled(each.timer(), enabled));
        }
        return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
    }

    /** Clears what the endpoint shows. The meters keep counting. */
    @DeleteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> reset(@org.springframework.lang.Nullable String name) {
        if (!writable) {
            return Responses.readOnly();
        }
        if (name != null) {
            return Responses.badRequest("A reset clears all timers, so it takes no name.");
        }
        running.get().refresh();
        engine().reset();
        return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NO_CONTENT);
    }

    /** Has the agent weave what a pattern names. */
    @WriteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> weave(@Selector String view, @org.springframework.lang.Nullable String pattern) {
        return writable
                ? WeaveRequests.add(
                        weave, view, pattern, running.get().settings().caps().timers())
                : Responses.readOnly();
    }

    /** Restores the code that a pattern has woven. Its timers keep their figures. */
    @DeleteOperation(produces = MimeTypeUtils.ALL_VALUE)
    public WebEndpointResponse<Object> unweave(
            @Selector String view, @org.springframework.lang.Nullable String pattern) {
        return writable ? WeaveRequests.remove(weave, view, pattern) : Responses.readOnly();
    }

    /** What the page shows, all of one moment. */
    private WebEndpointResponse<Object> snapshot(@Nullable String last, @Nullable String ago) {
        Json clocks = clock.json(engine().calibration());
        return periods().over(last, ago, moving -> {
            History.Kept kept = engine().history().freeze(moving);
            return Responses.json(new Json()
                    .with(
                            "report",
                            new TimersView(engine(), findings, weave)
                                    .of(engine().timers().all(), kept, clocks))
                    .with("tree", TreeView.json(tree(kept)))
                    .with("slow", SlowView.json(engine(), kept))
                    .with("process", process(kept)));
        });
    }

    private TimingEngine engine() {
        return running.get().engine();
    }

    private List<NodeSnapshot> tree(History.Kept kept) {
        return engine().tree(kept.period());
    }

    private List<SeriesSet> named(String name) {
        return engine().timers().all().stream()
                .filter(each -> each.timer().id().name().equals(name))
                .toList();
    }

    private Periods periods() {
        return new Periods(running.get());
    }

    private Json process(History.Kept kept) {
        return new ProcessView(running.get(), auto, environment).json(kept);
    }

    private static WebEndpointResponse<Object> folded(String metric, List<NodeSnapshot> tree) {
        ToLongFunction<NodeSnapshot> self = switch (metric) {
            case "cpu" -> node -> node.totals().selfCpu();
            case "wall" -> NodeSnapshot::selfWall;
            case "allocation" -> node -> node.totals().self(Quantity.ALLOCATION);
            default -> null;
        };
        return self == null
                ? Responses.badRequest("The metric must be cpu, wall or allocation.")
                : Responses.text("plain", FoldedStacks.of(tree, self));
    }
}
