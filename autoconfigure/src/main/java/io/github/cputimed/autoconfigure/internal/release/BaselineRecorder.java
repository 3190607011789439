package io.github.cputimed.autoconfigure.internal.release;

import io.github.cputimed.autoconfigure.internal.auto.web.Routes;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes this process's baseline from the differences between readings of the call tree, so requests pay nothing for it. */
final class BaselineRecorder {
    /** Trouble is noticed only after a while, so a slice can be taken back for so long. */
    private static final long ON_TRIAL = Duration.ofSeconds(10).toNanos();

    private final Origin origin;
    private final WarmUp warmUp;
    private final PathSums settled = PathSums.top();
    private final Deque<Slice> onTrial = new ArrayDeque<>();
    private double settledSeconds;
    private @Nullable Instant from;
    private @Nullable Reading last;

    /** @param countsFrom changes with a reset */
    private record Reading(long at, Instant countsFrom, PathSums paths) {}

    private record Slice(long endedAt, long nanos, PathSums paths) {}

    BaselineRecorder(Origin origin, @Nullable Duration warmUp) {
        this.origin = origin;
        this.warmUp = new WarmUp(warmUp);
    }

    boolean isWarm() {
        return warmUp.isOver();
    }

    /** Ends a slice. */
    void read(TimingEngine engine) {
        engine.flush();
        long now = engine.calibration().clocks().wallNanos();
        History.Kept all = Objects.requireNonNull(engine.history().read(null, kept -> kept));
        List<NodeSnapshot> roots = engine.tree(Period.ALL).stream()
                .filter(root -> isARouteOrJob(root.id()))
                .toList();
        Reading reading = new Reading(now, all.from(), PathSums.of(TimerId.OVERFLOW, roots));
        Reading before = last != null ? last : new Reading(now - all.nanos(), all.from(), PathSums.NONE);
        last = reading;
        if (engine.hadTroubleSince(before.at)) {
            onTrial.clear();
        } else if (warmUp.isOver() && before.countsFrom.equals(reading.countsFrom)) {
            onTrial.add(new Slice(now, now - before.at, reading.paths.sliceSince(before.paths)));
            from = from != null ? from : Instant.now().minusNanos(now - before.at);
        }
        while (!onTrial.isEmpty() && now - onTrial.getFirst().endedAt > ON_TRIAL) {
            settledSeconds += onTrial.getFirst().nanos / 1e9;
            settled.add(onTrial.removeFirst().paths);
        }
        warmUp.look(
                now,
                roots.stream()
                        .mapToDouble(root -> (double) (root.totalCpu() < 0 ? root.totalWall() : root.totalCpu()))
                        .sum(),
                compiledNanos());
    }

    /** Null while it has nothing. */
    @Nullable
    Baseline baseline() {
        PathSums paths = PathSums.top().add(settled);
        onTrial.forEach(slice -> paths.add(slice.paths));
        return from == null || paths.children.isEmpty()
                ? null
                : new Baseline(
                        origin,
                        from,
                        Instant.now(),
                        settledSeconds
                                + onTrial.stream().mapToLong(Slice::nanos).sum() / 1e9,
                        paths);
    }

    private static boolean isARouteOrJob(TimerId root) {
        return !List.of(Routes.ACTUATOR, TimerId.CONNECTION, TimerId.OVERFLOW).contains(root)
                && !root.className().equals(TimerId.SQL);
    }

    private static double compiledNanos() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? 1e6 * compiler.getTotalCompilationTime()
                : 0;
    }
}
