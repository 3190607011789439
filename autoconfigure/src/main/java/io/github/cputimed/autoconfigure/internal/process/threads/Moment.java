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
 * @param outsideCalls the database connections that no open call holds
 */
public record Moment(
        List<RunningCall> calls,
        List<List<Deadlocked>> deadlocks,
        HeldConnections.Holding outsideCalls,
        List<String> notes) {
    /** A thread that waits for a lock which the next one holds. The chain has the names of its open timers. */
    public record Deadlocked(
            String thread,
            List<String> chain,
            String lock,
            String holder,
            @Nullable StackTraceElement ownFrame) {}

    /** The calls by where they are, each group oldest first. */
    public Collection<List<RunningCall>> groups() {
        return calls.stream()
                .collect(Collectors.groupingBy(RunningCall::place, LinkedHashMap::new, Collectors.toList()))
                .values();
    }
}
