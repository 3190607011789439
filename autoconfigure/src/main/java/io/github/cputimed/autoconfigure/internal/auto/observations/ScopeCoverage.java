package io.github.cputimed.autoconfigure.internal.auto.observations;

import io.micrometer.observation.Observation;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;

/** Judges whether an observation's scopes covered enough of it for their CPU time to be the observation's. */
final class ScopeCoverage {
    /** Closing a scope and stopping take this long at most. */
    private static final long STOPPING = 100_000;

    /** Before the first scope the other handlers start, which takes longer where a kind's first calls load classes. */
    private static final long STARTING = 500_000;

    private static final long LOADING = 5_000_000;
    private static final int FIRST_CALLS = 3;
    private static final int MAX_KINDS = 1_000;

    private final Map<String, AtomicInteger> calls = new ConcurrentHashMap<>();

    /** Of the time outside, {@code before} lay before the first scope. */
    boolean cover(Observation.ContextView context, long inside, long outside, long before) {
        // Spring runs all of such a job in the scope. Time outside it is only a thread that lost its processor.
        if (context instanceof ScheduledTaskObservationContext job
                && job.getMethod().getReturnType() == void.class) {
            return true;
        }
        long starting = isAmongTheFirst(ObservationNames.kindOf(context)) ? LOADING + inside : STARTING;
        long allowed = STOPPING + inside / 10;
        // What observes a method opens the scope itself, so none of the application's code runs before that.
        return outside - Math.min(before, starting) <= allowed
                || (outside - before <= allowed && ObservationNames.ofMethod(context) != null);
    }

    private boolean isAmongTheFirst(String kind) {
        AtomicInteger seen =
                calls.size() < MAX_KINDS ? calls.computeIfAbsent(kind, any -> new AtomicInteger()) : calls.get(kind);
        return seen != null && seen.get() < FIRST_CALLS && seen.incrementAndGet() <= FIRST_CALLS;
    }
}
