package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.autoconfigure.internal.process.Quota;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/** The process's CPU time by pool, and the share of it that timers explain. */
final class ProcessView {
    private static final double LOW_SHARE = 0.6;
    /** Below this many cores, whatever the process does is too little to explain. */
    private static final double IDLE = 0.02;

    /** Below this many cores, the threads that tick whatever happens are much of the process. */
    private static final double BUSY = 0.1;

    private static final long NOTICEABLE_SHORTAGE = 100_000_000;

    private final TimingRuntime running;
    private final Set<String> auto;
    private final CostAdvice cost;

    ProcessView(TimingRuntime running, Set<String> auto, Environment environment) {
        this.cost = new CostAdvice(running, environment);
        this.running = running;
        this.auto = auto;
    }

    Json json(History.Kept kept) {
        Pools pools = running.pools();
        Map<String, Long> used = pools.used(kept.period());
        List<Map.Entry<String, Long>> busiestFirst = used.entrySet().stream()
                .filter(pool -> pool.getValue() > 0)
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .toList();
        double cpu = pools.isComplete()
                ? used.values().stream().mapToDouble(Long::doubleValue).sum()
                : Double.NaN;
        List<NodeSnapshot> roots = running.engine().tree(kept.period());
        Quota quota = Quota.read();
        // Not from the tree, which lacks a request until its route is known.
        double timed = (double) running.engine().timers().all().stream()
                .mapToLong(timer -> timer.totals(kept.period()).selfCpu())
                .reduce(Totals::sumOfPresent)
                .orElse(0);
        // The pools count from the process's start, and the timers from a little later.
        double wall = kept.period().isAll() && !running.engine().history().wasReset()
                ? ManagementFactory.getRuntimeMXBean().getUptime() * 1e6
                : (double) kept.nanos();
        // A call is recorded a little after it has run, so a short period may get more than was used in it.
        double explained = timed < 0 ? Double.NaN : Math.min(1, timed / cpu);
        double own = (double) running.overhead().nanos(kept.period());
        return Json.document()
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
                .with("costAdvice", cpu / wall < BUSY ? null : cost.of(own / cpu, kept.period()))
                .with("shortOfProcessors", shortage(roots, quota))
                .with("advice", explained >= LOW_SHARE || cpu / wall < IDLE ? null : advice(used, cpu, timed))
                .with(
                        "notes",
                        pools.seesTheJvm()
                                ? List.of()
                                : List.of(
                                        "This system does not list the JVM's own threads, so garbage collection and the compiler are in 'other'."));
    }

    /** Says so where calls that are ready to run spend over a third of that time without a processor. */
    private static @Nullable String shortage(List<NodeSnapshot> roots, @Nullable Quota quota) {
        ToLongFunction<Quantity> sum = quantity -> roots.stream()
                .mapToLong(root -> Math.max(0, root.totals().total(quantity)))
                .sum();
        long queued = sum.applyAsLong(Quantity.WAIT_PROCESSOR);
        double share = (double) queued / (queued + sum.applyAsLong(Quantity.CPU));
        if (queued < NOTICEABLE_SHORTAGE || share <= 1.0 / 3) {
            return null;
        }
        String text = String.format(
                Locale.ROOT,
                "The application is short of processors: its calls spend %.0f%% of the time in which they could run waiting for one.",
                100 * share);
        if (quota == null) {
            return text;
        }
        text += String.format(Locale.ROOT, " Its container's quota is %.2f cores", quota.cores());
        return Double.isNaN(quota.throttledShare())
                ? text + "."
                : text
                        + String.format(
                                Locale.ROOT,
                                ", and has run out in %.0f%% of all periods.",
                                100 * quota.throttledShare());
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
                            : "Most of the rest is garbage collection: sort the methods by allocation.");
        }
        return switchOn.isEmpty()
                ? "The rest is start-up, or runs outside requests and observations. Annotate what the busiest pool runs, or open a section there."
                : switchOn.strip();
    }
}
