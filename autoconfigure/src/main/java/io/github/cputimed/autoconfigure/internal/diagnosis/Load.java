package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.process.Quota;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.lang.management.ManagementFactory;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the process did in a period, in cores. A figure that is not known is NaN.
 *
 * @param queued the time for which calls were ready to run but had no processor
 * @param timed the CPU time of those calls
 * @param allocator the route or job that allocated most
 */
public record Load(
        double nanos,
        double cores,
        double gc,
        double jit,
        double own,
        double queued,
        double timed,
        Load.@Nullable Allocator allocator,
        @Nullable Quota quota) {
    public record Allocator(String name, double bytesASecond, double cores) {}

    /** Without the roots of the call tree, it has only the figures of the threads. */
    public static Load of(TimingRuntime running, History.Kept kept, List<NodeSnapshot> roots) {
        Map<String, Long> used = running.pools().used(kept.period());
        // The pools count from the process's start, and the timers from a little later.
        double nanos = kept.period().isAll() && !running.engine().history().wasReset()
                ? ManagementFactory.getRuntimeMXBean().getUptime() * 1e6
                : (double) kept.nanos();
        ToDoubleFunction<String> pool =
                name -> running.pools().seesTheJvm() ? used.getOrDefault(name, 0L) / nanos : Double.NaN;
        ToDoubleFunction<Quantity> ofCalls = quantity -> roots.stream()
                        .mapToLong(root -> Math.max(0, root.totals().total(quantity)))
                        .sum()
                / nanos;
        return new Load(
                nanos,
                running.pools().isComplete()
                        ? used.values().stream().mapToDouble(Long::doubleValue).sum() / nanos
                        : Double.NaN,
                pool.applyAsDouble("gc"),
                pool.applyAsDouble("jit"),
                running.overhead().nanos(kept.period()) / nanos,
                ofCalls.applyAsDouble(Quantity.WAIT_PROCESSOR),
                ofCalls.applyAsDouble(Quantity.CPU),
                roots.stream()
                        .filter(root -> root.total(Quantity.ALLOCATION) > 0)
                        .max(Comparator.comparingLong(root -> root.total(Quantity.ALLOCATION)))
                        .map(root -> new Allocator(
                                root.id().name(),
                                root.total(Quantity.ALLOCATION) * 1e9 / nanos,
                                root.totalCpu() / nanos))
                        .orElse(null),
                roots.isEmpty() ? null : Quota.read());
    }

    double gcShare() {
        return gc / cores;
    }

    /** Whether the compiler takes a tenth of the CPU time, as it does in a process that is not warm yet. */
    boolean isWarmingUp() {
        return jit > Math.max(0.02, cores / 10);
    }
}
