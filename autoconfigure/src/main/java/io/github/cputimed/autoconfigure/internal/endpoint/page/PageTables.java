package io.github.cputimed.autoconfigure.internal.endpoint.page;

import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.autoconfigure.internal.diagnosis.EarlierPeriod;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimerFigures;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimerFilter;
import io.github.cputimed.autoconfigure.internal.endpoint.views.TimersView;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows that the page's three tables show, and its sums over all timers. */
final class PageTables {
    private static final int MOST_SERIES = 12;
    private static final long NOTICEABLE = 100_000_000;
    private static final Map<String, String> USUAL_SORTS =
            Map.of("routes", "-total", "timers", "-self", "statements", "-wall");

    /** Negative where it was not measured. */
    private static final Map<String, ToDoubleFunction<Totals>> COLUMNS = Map.of(
            "self", totals -> (double) totals.selfCpu(),
            "total", totals -> (double) totals.total(Quantity.CPU),
            "calls", totals -> (double) totals.calls(),
            "errors", totals -> (double) totals.errors(),
            "cpu", totals -> perCall(totals, Quantity.CPU),
            "wall", totals -> totals.calls() == 0 ? -1 : (double) totals.wallNanos() / totals.calls(),
            "allocation", totals -> perCall(totals, Quantity.ALLOCATION),
            "held", totals -> perCall(totals, Quantity.CONNECTION_HELD),
            "unused", totals -> perCall(totals, Quantity.CONNECTION_IDLE),
            "share", totals -> Double.isNaN(totals.cpuShare()) ? -1 : totals.cpuShare());

    private final List<TimerFigures> timers;
    private final Map<TimerId, List<RunningCall>> running;
    private final Map<TimerId, NodeSnapshot> roots;
    private boolean wasCut;

    /** The calls are those that are open, if the period reaches to the present. */
    PageTables(List<TimerFigures> timers, List<RunningCall> open, List<NodeSnapshot> roots) {
        this.roots = EarlierPeriod.byTimer(roots);
        this.timers = timers;
        this.running = open.stream()
                .filter(call -> !call.chain().isEmpty())
                .collect(Collectors.groupingBy(call -> call.chain().get(0)));
    }

    /** For each table its first {@code rows} with and without the filter, how many timers the filter has {@code found}, and how many of those are {@code idle}. */
    Json tables(Wanted wanted, TimerFilter filter, TimersView view) {
        Json tables = new Json();
        USUAL_SORTS.forEach((table, usual) -> {
            String sort = wanted.sorts().stream()
                    .filter(each -> each.startsWith(table + "."))
                    .map(each -> each.substring(table.length() + 1))
                    .findFirst()
                    .orElse(usual);
            List<TimerFigures> all = timers.stream()
                    .filter(each -> tableOf(each.timer().id()).equals(table))
                    .sorted(Comparator.comparing((TimerFigures each) ->
                                    !running.containsKey(each.timer().id()))
                            .thenComparing(this::isIdle)
                            .thenComparing(order(sort)))
                    .toList();
            List<TimerFigures> found =
                    all.stream().filter(each -> filter.test(each.timer().id())).toList();
            wasCut |= all.size() > wanted.rows() && !isIdle(all.get(wanted.rows()));
            tables.with(
                    table,
                    new Json()
                            .with("found", found.size())
                            .with("idle", found.stream().filter(this::isIdle).count())
                            .with(
                                    "rows",
                                    Stream.concat(
                                                    found.stream().limit(wanted.rows()),
                                                    all.stream().limit(wanted.rows()))
                                            .distinct()
                                            .map(each -> row(each, view, filter))
                                            .toList()));
        });
        return tables;
    }

    /** Whether a timer that was called has no row. */
    boolean wasCut() {
        return wasCut;
    }

    Json summary() {
        Totals all = new Totals();
        timers.forEach(each -> all.add(each.totals()));
        return new Json()
                .with("timers", timers.size())
                .with(
                        "anyEnabled",
                        timers.stream().anyMatch(each -> each.timer().isEnabled()))
                .with("calls", all.calls())
                .with("errors", all.errors())
                .flag("partial", all.isPartial())
                .seconds("selfCpu", (double) all.selfCpu())
                .with("mostCpu", leader(totals -> totals.selfCpu() / 1e9))
                .with("mostWaiting", leader(totals -> totals.wallNanos() * (1 - totals.cpuShare()) / 1e9))
                .with("mostAllocation", leader(totals -> (double) totals.total(Quantity.ALLOCATION)));
    }

    /** The actuator waits on purpose while it looks inside a timer. */
    private @Nullable Json leader(ToDoubleFunction<Totals> figure) {
        return timers.stream()
                .filter(each -> figure.applyAsDouble(each.totals()) > 0
                        && !each.timer().id().equals(Routes.ACTUATOR))
                .max(Comparator.comparingDouble(each -> figure.applyAsDouble(each.totals())))
                .map(top -> new Json()
                        .with("name", top.timer().id().name())
                        .ratio("amount", figure.applyAsDouble(top.totals())))
                .orElse(null);
    }

    private Json row(TimerFigures figures, TimersView view, TimerFilter filter) {
        TimerId id = figures.timer().id();
        Json row = view.timer(figures.withFirst(filter::hasTags))
                .with("key", Wanted.keyOf(id))
                .flag("idle", isIdle(figures))
                .seconds("unfinishedCpu", (double) unfinishedCpu(figures));
        if (row.get("series") instanceof List<?> series && series.size() > MOST_SERIES) {
            row.with("series", series.subList(0, MOST_SERIES)).with("moreSeries", series.size() - MOST_SERIES);
        }
        List<RunningCall> calls = running.get(id);
        return calls == null
                ? row
                : row.with(
                        "running",
                        new Json()
                                .with("calls", calls.size())
                                .seconds("oldest", (double) calls.get(0).age())
                                .seconds("cpu", (double) calls.stream()
                                        .mapToLong(RunningCall::cpu)
                                        .reduce(Totals::sumOfPresent)
                                        .orElse(-1)));
    }

    /** What its outermost calls used in the period without ending in it, or a negative number if that is next to nothing. */
    private long unfinishedCpu(TimerFigures figures) {
        NodeSnapshot root = roots.get(figures.timer().id());
        long finished = root == null ? 0 : Math.max(0, root.totals().total(Quantity.CPU));
        long more = root == null ? 0 : root.totalCpu() - finished;
        return more > Math.max(NOTICEABLE, finished / 5) ? more : -1;
    }

    private boolean isIdle(TimerFigures figures) {
        return figures.totals().isEmpty()
                && unfinishedCpu(figures) < 0
                && !running.containsKey(figures.timer().id());
    }

    /** What was not measured comes last, either way. */
    private static Comparator<TimerFigures> order(String sort) {
        boolean descending = sort.startsWith("-");
        ToDoubleFunction<Totals> column = COLUMNS.get(descending ? sort.substring(1) : sort);
        Comparator<TimerFigures> order = column == null
                ? Comparator.comparing(each -> each.timer().id().name(), String.CASE_INSENSITIVE_ORDER)
                : Comparator.comparingDouble(each -> column.applyAsDouble(each.totals()));
        return Comparator.comparing((TimerFigures each) -> column != null && column.applyAsDouble(each.totals()) < 0)
                .thenComparing(descending ? order.reversed() : order);
    }

    private static String tableOf(TimerId id) {
        return id.isRoute() ? "routes" : id.className().equals(TimerId.SQL) ? "statements" : "timers";
    }

    private static double perCall(Totals totals, Quantity quantity) {
        return totals.callsWith(quantity) == 0 ? -1 : (double) totals.total(quantity) / totals.callsWith(quantity);
    }
}
