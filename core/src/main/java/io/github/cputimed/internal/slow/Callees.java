package io.github.cputimed.internal.slow;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What one open call has called, kept in case it turns out slow or dear. An outermost call has its statements here too. */
public final class Callees {
    private static final long LONG = 1_000_000;

    private final CalleeTable direct = new CalleeTable();
    private @Nullable CalleeTable longOnes;
    private volatile @Nullable SlowCall slowest;
    private volatile @Nullable SlowTrace trace;
    private volatile @Nullable StatementCounts statements;
    private volatile boolean ended;

    public synchronized void add(CallTimer timer, Entry call) {
        direct.add(timer.id(), call);
    }

    public static boolean isLong(Entry call) {
        return call.wall >= LONG;
    }

    /** For an outermost call, a {@linkplain #isLong long} one at any depth. */
    public synchronized void addLong(CallTimer timer, Entry call) {
        longOnes = longOnes == null ? new CalleeTable() : longOnes;
        longOnes.add(timer.id(), call);
    }

    /** Takes in a slow call further in, which is reported as a part of the outermost. */
    synchronized void addSlow(SlowCall part) {
        SlowCall known = slowest;
        slowest = known == null || part.wall() > known.wall() ? part : known;
    }

    @Nullable
    SlowCall slowest() {
        return slowest;
    }

    /** For the watcher alone. Null once the call has ended, which otherwise is sure to find the trace. */
    public @Nullable SlowTrace openTrace() {
        if (trace == null && !ended) {
            trace = new SlowTrace();
        }
        return ended ? null : trace;
    }

    /** Returns what was seen of the call while it was open. */
    @Nullable
    SlowTrace end() {
        ended = true;
        return trace;
    }

    /** A negative spelling is no repeat. */
    public synchronized void addStatement(
            TimerId statement, long began, LongFunction<@Nullable TimerId> callerSince, Entry run, int spelling) {
        StatementCounts known = Objects.requireNonNullElseGet(statements, StatementCounts::new);
        known.add(statement, began, callerSince, run, spelling);
        statements = known;
    }

    /** Tells of the statements that the call, which has ended, ran many times. */
    public void reportRepeats(TimerId route, long wall, RepeatedStatements repeats) {
        StatementCounts known = statements;
        if (known != null) {
            synchronized (this) {
                known.reportRepeats(route, wall, repeats);
            }
        }
    }

    public synchronized SlowCall.Parts parts() {
        StatementCounts known = statements;
        return new SlowCall.Parts(
                direct.longestFirst(),
                known == null ? List.of() : known.byName(),
                slowest,
                longOnes == null ? List.of() : longOnes.longestFirst());
    }
}
