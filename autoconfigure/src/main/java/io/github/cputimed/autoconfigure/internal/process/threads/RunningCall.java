package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One open call at one moment. Times are nanoseconds, and negative where they are not known.
 *
 * @param chain its open timers, outermost first; a request has none before its route
 * @param waited for how long it has been in its innermost timer without calling another
 * @param usual the wall time of its outermost timer's finished calls, and {@code usualHere} that of its innermost's
 * @param frames innermost first, and empty where no stack was taken
 * @param ownFrame the innermost of the application's own frames
 * @param connectionHeld for how long it has held the oldest of its database connections
 * @param connectionIdle for how long that one has run no statement, which is 0 while it runs one
 */
public record RunningCall(
        List<TimerId> chain,
        String thread,
        long age,
        long waited,
        long cpu,
        State state,
        Origin origin,
        Place place,
        Usual usual,
        Usual usualHere,
        List<StackTraceElement> frames,
        @Nullable StackTraceElement ownFrame,
        int connections,
        long connectionHeld,
        long connectionIdle) {

    public enum State {
        RUNNING,
        IO,
        WAITING,
        BLOCKED
    }

    /** What its stack shows of why it runs. */
    public enum Origin {
        JOB,
        STREAM,
        OTHER,
        UNKNOWN
    }

    /** The mean leaves out the longest of several calls, which may have been an earlier incident. */
    public record Usual(long calls, long wall) {
        public static final Usual NONE = new Usual(0, -1);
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
