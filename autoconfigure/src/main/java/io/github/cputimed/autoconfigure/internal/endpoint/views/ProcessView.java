package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.CostAdvice;
import io.github.cputimed.autoconfigure.internal.diagnosis.Load;
import io.github.cputimed.autoconfigure.internal.diagnosis.ProcessorsRule;
import io.github.cputimed.autoconfigure.internal.process.Heap;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.autoconfigure.internal.process.Quota;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.core.env.Environment;

/** The process's CPU time by pool, and the share of it that timers explain. */
final class ProcessView {
    private static final double LOW_SHARE = 0.6;
    private static final double FULL_HEAP = 0.8;
    /** Below this many cores, whatever the process does is too little to explain. */
    private static final double IDLE = 0.02;

    private final TimingRuntime running;
    private final Set<String> auto;
    private final CostAdvice cost;

    ProcessView(TimingRuntime running, Set<String> auto, Environment environment) {
        this.cost = new CostAdvice(running, environment);
        this.running = running;
        this.auto = auto;
    }

    Json json(History.Kept kept, List<NodeSnapshot> roots) {
        Pools pools = running.pools();
        Map<String, Long> used = pools.used(kept.period());
        List<Map.Entry<String, Long>> busiestFirst = used.entrySet().stream()
                .filter(pool -> pool.getValue() > 0)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .toList();
        Load load = Load.of(running, kept, roots);
        double wall = load.nanos();
        double cpu = pools.isComplete()
                ? used.values().stream().mapToDouble(Long::doubleValue).sum()
                : Double.NaN;
        Quota quota = Quota.read();
        // Not from the tree, which lacks a request until its route is known.
        double timed = (double) running.engine().timers().all().stream()
                        .mapToLong(timer -> timer.totals(kept.period()).selfCpu())
                        .reduce(Totals::sumOfPresent)
                        .orElse(0)
                + Math.max(0, kept.period().folded().selfCpu());
        // A call is recorded a little after it has run, so a short period may get more than was used in it.
        double explained = timed < 0 ? Double.NaN : Math.min(1, timed / cpu);
        double own = (double) running.overhead().nanos(kept.period());
        return Json.document()
                .span(kept)
                .seconds("period", wall)
                .seconds("ago", kept.ago() > 0 ? (double) kept.ago() : Double.NaN)
                .with("processors", Runtime.getRuntime().availableProcessors())
                .seconds("cpu", cpu)
                .ratio("cores", cpu / wall)
                .seconds("timedCpu", timed)
                .ratio("explained", explained)
                .seconds("ownCpu", own)
                .with(
                        "pools",
                        busiestFirst.stream()
                                .map(pool -> new Json()
                                        .with("name", pool.getKey())
                                        .seconds("cpu", pool.getValue().doubleValue())
                                        .ratio("cores", pool.getValue() / wall)
                                        .ratio("share", pool.getValue() / cpu))
                                .toList())
                .with(
                        "container",
                        quota == null
                                ? null
                                : new Json()
                                        .ratio("quotaCores", quota.cores())
                                        .seconds("throttled", (double) quota.throttledNanos())
                                        .ratio("throttledShare", quota.throttledShare()))
                .with("costAdvice", cost.of(load, kept.period()))
                .with("shortOfProcessors", ProcessorsRule.words(load))
                .with("advice", explained >= LOW_SHARE || cpu / wall < IDLE ? null : advice(used, cpu, timed))
                .with(
                        "notes",
                        pools.seesTheJvm()
                                ? List.of()
                                : List.of(
                                        "This system does not list the JVM's own threads, so garbage collection and the compiler are in 'other'."));
    }

    private String advice(Map<String, Long> used, double cpu, double timed) {
        double gc = used.getOrDefault("gc", 0L).doubleValue();
        double jit = used.getOrDefault("jit", 0L).doubleValue();
        String switchOn = auto.containsAll(List.of("requests", "observations", "beans"))
                ? ""
                : "Set cputimed.auto=all to time every route, job and bean. ";
        if (timed < 0) {
            return switchOn + "The timers have no CPU time; the notes below say why.";
        }
        if (gc + jit > (cpu - timed) / 2) {
            return switchOn
                    + (jit > gc
                            ? "Most of the rest is the compiler, which settles once the application is warm."
                            : Heap.read().full() >= FULL_HEAP
                                    ? "Most of the rest is garbage collection in a heap that is nearly full."
                                    : "Most of the rest is garbage collection: sort the methods by allocation.");
        }
        return switchOn.isEmpty()
                ? "The rest is start-up, or runs outside requests and observations. Annotate what the busiest pool runs, or open a section there."
                : switchOn.strip();
    }
}
