package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.timers.TimerId;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The statements that one call of a route or job has run many times, as an N+1 query does. */
public final class RepeatedStatements {
    /** The spelling of a statement that repeats on purpose, as a batch does. Only runs of one spelling repeat each other. */
    public static final int ON_PURPOSE = -1;

    /** That of one which reads a page of rows, and so repeats on purpose too. */
    public static final int A_PAGE = -2;

    /** From this many runs in one call. */
    static final int MANY = 5;

    private static final int MOST = 200;

    /** The one that was not seen for longest goes first. */
    private final Map<List<TimerId>, Repeat> seen = new LinkedHashMap<>();

    /** Sums over the calls of the route that ran the statement many times. */
    public record Repeat(
            TimerId route,
            TimerId caller,
            TimerId statement,
            long calls,
            long runs,
            long mostRuns,
            long wall,
            long wallOfTheRoute,
            Instant first,
            Instant last) {}

    /** By the statement's wall time, longest first. */
    public synchronized List<Repeat> all() {
        return seen.values().stream()
                .sorted(Comparator.comparingLong(Repeat::wall).reversed())
                .toList();
    }

    public synchronized void reset() {
        seen.clear();
    }

    synchronized void add(TimerId route, TimerId caller, TimerId statement, long runs, long wall, long wallOfTheRoute) {
        List<TimerId> key = List.of(route, caller, statement);
        Instant now = Instant.now();
        Repeat was = Objects.requireNonNullElseGet(
                seen.remove(key), () -> new Repeat(route, caller, statement, 0, 0, 0, 0, 0, now, now));
        if (seen.size() == MOST) {
            seen.remove(seen.keySet().iterator().next());
        }
        seen.put(
                key,
                new Repeat(
                        route,
                        caller,
                        statement,
                        was.calls + 1,
                        was.runs + runs,
                        Math.max(was.mostRuns, runs),
                        was.wall + wall,
                        was.wallOfTheRoute + wallOfTheRoute,
                        was.first,
                        now));
    }
}
