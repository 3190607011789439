package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.timers.Outcome;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * One call, from its start to its end on whichever threads. The replay makes one for each plain call. A hook makes its own where it
 * names the call late, or where other threads are to work for it.
 */
public class Call extends CallPlace<Call> {
    private static final AtomicReferenceFieldUpdater<Call, Log> FINISHED_IN =
            AtomicReferenceFieldUpdater.newUpdater(Call.class, Log.class, "finishedIn");
    private static final AtomicReferenceFieldUpdater<Call, SharedUsage> USAGE =
            AtomicReferenceFieldUpdater.newUpdater(Call.class, SharedUsage.class, "usage");
    private static final AtomicReferenceFieldUpdater<Call, Callees> CALLEES =
            AtomicReferenceFieldUpdater.newUpdater(Call.class, Callees.class, "callees");

    /** For a statement: only runs of one spelling are repeats of each other. */
    public int spelling;

    /** Whether it is a request to our own endpoint, which is never reported as slow or open. */
    public boolean isOurs;

    public @Nullable String traceId;

    /** For a request, its path, where paths are kept. */
    public @Nullable String request;

    public long wallStart;

    /** The log in which it began. Other threads have that replayed before they rely on the call. Null while none can know it. */
    public @Nullable Log home;

    /** For one without a name at its start, what says whether calls of its kind are busy. */
    public @Nullable Subject kind;

    // How it is read, which its turns on other threads keep to.
    public boolean isInFull;
    public boolean isInTheSample;
    public boolean isCaptured;

    /** Whether some of its CPU time was divided out to it, and not read. */
    public boolean isEstimate;

    /** For one that ends outside any frame of its own. */
    public @Nullable Outcome outcome;

    private long knownWall = -1;
    private @Nullable Call body;
    private boolean closed;
    private volatile @Nullable Log finishedIn;
    private volatile @Nullable SharedUsage usage;
    private volatile @Nullable Callees callees;

    /** Without a name. */
    public Call() {}

    public Call(Series series) {
        name(series);
    }

    /** Whether it has no caller whatever its thread is doing, as a request has none. */
    public boolean startsATree() {
        return false;
    }

    /** Lets it adjust its total at its end. Threads have worked for it for so long. */
    protected void ended(Usage total, long wall, long workedFor) {}

    /** Where what it calls is noted. */
    public final Callees callees() {
        if (callees == null) {
            CALLEES.compareAndSet(this, null, new Callees());
        }
        return Objects.requireNonNull(callees);
    }

    public final @Nullable Callees calleesIfAny() {
        return callees;
    }

    /** What turns have used for it. */
    public final SharedUsage usage() {
        if (usage == null) {
            USAGE.compareAndSet(this, null, new SharedUsage());
        }
        return Objects.requireNonNull(usage);
    }

    public final @Nullable SharedUsage usageIfAny() {
        return usage;
    }

    /** Notes on its timer why its figures are partial. */
    public final void note(String reason) {
        Series named = series();
        if (named != null) {
            named.timer().note(reason);
        }
    }

    /** Makes an earlier part of the same call, which took this long, end with it and count towards it. */
    public final void takeIn(Call earlier, long wallNanos) {
        wallStart -= wallNanos;
        body = earlier;
    }

    public final @Nullable Call takenIn() {
        return body;
    }

    /** Fixes the wall time of a call that is paused, or that turns out to have been over. */
    public final void endedAfter(long wallNanos) {
        knownWall = wallNanos;
    }

    /** Lets a fixed wall time run on. */
    public final void resume(long now) {
        wallStart = now - wallUntil(now);
        knownWall = -1;
    }

    public final long wallUntil(long now) {
        return knownWall >= 0 ? knownWall : now - wallStart;
    }

    /** Whether its end is in a log. */
    public final boolean isFinished() {
        return finishedIn != null;
    }

    /** True the first time only. */
    public final boolean markFinished(Log log) {
        return FINISHED_IN.compareAndSet(this, null, log);
    }

    /** Whether work in this log still counts for it. Once it has ended, only what stands before that end does. */
    public final boolean takesWorkOf(Log log) {
        Log last = finishedIn;
        return !closed && (last == null || last == log);
    }

    @Override
    public final boolean isClosed() {
        return closed;
    }

    /** Stops gathering, and adds what turns have used for it to what its last frame has, which ran for so long. */
    public final void close(Usage total, Usage self, long wall, long workedFor) {
        closed = true;
        Call earlier = body;
        if (earlier != null) {
            body = null;
            isEstimate |= earlier.isEstimate;
            earlier.close(total, self, 0, 0);
        }
        SharedUsage gathered = usage;
        ended(total, wall, workedFor + (gathered == null ? 0 : gathered.close(total, self)));
    }

    @Override
    final Call self() {
        return this;
    }
}
