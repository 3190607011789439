package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Usual;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One open call at one moment. Times are nanoseconds, and negative where they are not known.
 *
 * @param chain its open timers, outermost first; a request has none before its route
 * @param request its path, where paths are kept
 * @param usual the times of its outermost timer, and {@code usualHere} those of its innermost
 * @param frames innermost first, and empty where no stack was taken
 * @param ownFrame the innermost of the application's own frames
 */
public record RunningCall(
        List<TimerId> chain,
        @Nullable String request,
        String thread,
        boolean hasACarrier,
        Times times,
        State state,
        Origin origin,
        Place place,
        Usual.Times usual,
        Usual.Times usualHere,
        List<StackTraceElement> frames,
        @Nullable StackTraceElement ownFrame,
        HeldConnections.Holding connections) {

    public enum State {
        RUNNING,
        IO,
        WAITING,
        BLOCKED
    }

    /** Why it runs. */
    public enum Origin {
        /** Somebody waits for it. */
        REQUEST,
        /** It may take long, or never end. */
        JOB,
        /** It waits on purpose, for events to send or for work to do. */
        STREAM
    }

    /**
     * Where its time has gone.
     *
     * @param waited for how long it has been at its place without a timed call
     * @param atSuchPlaces all the time that it has spent at that kind of place
     * @param computed its CPU time, or where that is not measured an estimate from its carriers
     */
    public record Times(long age, long waited, long atSuchPlaces, long cpu, long computed) {}

    public long age() {
        return times.age;
    }

    public long cpu() {
        return times.cpu;
    }

    public String name() {
        return chain.isEmpty() ? "A request with no route yet" : chain.get(0).name();
    }

    public @Nullable String timer() {
        return chain.isEmpty() ? null : chain.get(0).name();
    }

    public String innermost() {
        return chain.isEmpty() ? "its filters" : chain.get(chain.size() - 1).name();
    }
}
