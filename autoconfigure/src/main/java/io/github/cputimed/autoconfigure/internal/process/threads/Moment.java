package io.github.cputimed.autoconfigure.internal.process.threads;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is running at one moment.
 *
 * @param calls all that are open, oldest first
 * @param deadlocks each in the order of waiting
 */
public record Moment(
        List<RunningCall> calls, List<List<Deadlocked>> deadlocks, Connections connections, List<String> notes) {
    public static final Moment NOTHING = new Moment(List.of(), List.of(), Connections.NONE, List.of());

    /**
     * What is known of database connections, besides which calls hold them.
     *
     * @param outsideCalls those that no open call holds
     * @param pools the gauges of the pools that have any
     * @param sinceRefusal the nanoseconds since a call last failed to get one, or a negative number
     */
    public record Connections(HeldConnections.Holding outsideCalls, List<PoolGauge> pools, long sinceRefusal) {
        public static final Connections NONE = new Connections(HeldConnections.Holding.NONE, List.of(), -1);
    }

    /** A thread that waits for a lock which the next one holds. The chain has the names of its open timers. */
    public record Deadlocked(
            String thread,
            List<String> chain,
            String lock,
            String holder,
            @Nullable StackTraceElement ownFrame,
            List<StackTraceElement> frames) {}

    /** The calls by where they are, each group oldest first. */
    public Collection<List<RunningCall>> groups() {
        return calls.stream()
                .collect(Collectors.groupingBy(RunningCall::place, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
