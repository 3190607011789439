package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.StepSample;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.TreePosition;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An open call. While it stays on its thread nothing here takes a lock, and its frame reuses it. Once it is {@linkplain #share
 * shared}, any thread can work for it. It gathers only its total, as self usage is recorded by the thread that spent it.
 */
public class Call {
    /** The {@link #spelling} of a statement that repeats on purpose, as a batch does. */
    public static final int ON_PURPOSE = -1;

    /** Bounds the cost of a turn. Beyond it a call's work counts for its outer callers but not its innermost. */
    private static final int MAX_OPEN_CALLERS = 64;

    private static final AtomicIntegerFieldUpdater<Call> FINISHED =
            AtomicIntegerFieldUpdater.newUpdater(Call.class, "finished");
    private static final AtomicReferenceFieldUpdater<Call, SharedUsage> USAGE =
            AtomicReferenceFieldUpdater.newUpdater(Call.class, SharedUsage.class, "usage");
    private static final AtomicReferenceFieldUpdater<Call, Callees> CALLEES =
            AtomicReferenceFieldUpdater.newUpdater(Call.class, Callees.class, "callees");

    public Detail detail = Detail.FULL;

    /** Null unless only {@code cputimed.auto} times it. */
    public @Nullable StepSample sample;

    /** Whether {@code Profiler.capture} wants it. */
    public boolean isCaptured;

    /** For a statement: only runs of one spelling are repeats of each other. */
    public int spelling;

    /** Whether it is a request to our own endpoint, which is never reported as slow or open. */
    public volatile boolean isOurs;

    /** Whatever opened the call, for its callees to find. */
    public volatile @Nullable Object opener;

    public volatile @Nullable String traceId;
    public long wallStart;

    /** The call that it hangs below in the tree, until its own place is known. */
    @Nullable
    Call above;

    private @Nullable Call caller;
    private @Nullable Series series;
    private @Nullable TreePosition place;
    private boolean isNestedInItsPlace;
    private boolean isShared;
    private long knownWall = -1;
    private volatile @Nullable Call body;
    private volatile boolean closed;
    private volatile int finished;
    private volatile @Nullable SharedUsage usage;
    private volatile @Nullable Callees callees;

    /** Makes it a new call. Below a call that has no name yet, its place is left until it is needed. */
    public final Call begin(@Nullable Series newSeries, @Nullable Call newCaller) {
        return begin(newSeries, newCaller, null);
    }

    /** As above, but in the place of another call, if one is given. */
    public final Call begin(@Nullable Series newSeries, @Nullable Call newCaller, @Nullable Call beside) {
        series = newSeries;
        sample = newSeries == null ? null : newSeries.timer().sample();
        caller = newCaller;
        above = beside == null ? newCaller : null;
        place = beside == null ? null : beside.place();
        isNestedInItsPlace = place != null && place.isOther() && newCaller != null && place == newCaller.place();
        isCaptured = (newCaller != null && newCaller.isCaptured) || (beside != null && beside.isCaptured);
        CALLEES.lazySet(this, null);
        if (newSeries != null && (newCaller == null || newCaller.isPlaced())) {
            var unused = place();
        }
        return this;
    }

    /** Keeps it and its callers from being reused, since others will hold on to it. */
    public final Call share(Supplier<@Nullable String> traceIds) {
        String trace = isShared ? null : traceIds.get();
        for (Call each = this; each != null && !each.isShared; each = each.caller) {
            each.isShared = true;
            each.traceId = trace;
        }
        return this;
    }

    public final boolean isShared() {
        return isShared;
    }

    /** For one that belongs to no thread, since such calls can start each other without end. */
    public final void limitCallers() {
        int callers = 0;
        Call innermost = openCaller();
        for (Call each = innermost; each != null; each = each.openCaller()) {
            callers++;
        }
        caller = callers > MAX_OPEN_CALLERS && innermost != null ? innermost.openCaller() : innermost;
    }

    /** Null while it has no name. */
    public @Nullable Series series() {
        return series;
    }

    /** Its series, or else the one that it is likely to get, in whose place it then stays. */
    public @Nullable Series seriesMeanwhile() {
        return series;
    }

    /** The timer that its self usage goes to, as far as that is known yet. */
    public @Nullable TimerId timer() {
        Series known = series;
        return known == null ? null : known.timer().id();
    }

    /** Where its self usage goes: itself, unless it is no call of its own. */
    public @Nullable Call ownerOfSelf() {
        return this;
    }

    public TreePosition place() {
        Call parent = above;
        TreePosition known = place;
        if (known == null) {
            TreePosition ofTheParent = parent == null ? null : parent.place();
            known = Objects.requireNonNull(series).placeBelow(ofTheParent);
            isNestedInItsPlace = known == ofTheParent;
            place = known;
            // Or a job that starts its own next run would keep all its earlier ones.
            VarHandle.releaseFence();
            above = null;
        }
        return known;
    }

    boolean isPlaced() {
        return place != null;
    }

    /** Whether its caller has the same node, whose wall time then covers it already. */
    public final boolean isNestedInItsPlace() {
        return isNestedInItsPlace;
    }

    /** The nearest caller that is still open. Closed ones are cut out, or a task that resubmits itself would leak. */
    public final @Nullable Call openCaller() {
        Call open = caller;
        while (open != null && open.closed) {
            open = open.caller;
            caller = open;
        }
        return open;
    }

    /** The outermost of it and its open callers that is a call of its own. */
    public final Call outermost() {
        Call outermost = this;
        for (Call each = openCaller(); each != null; each = each.openCaller()) {
            outermost = each.ownerOfSelf() == each ? each : outermost;
        }
        return outermost;
    }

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

    public final boolean isFinished() {
        return finished != 0;
    }

    /** True the first time only. */
    public final boolean markFinished() {
        return FINISHED.compareAndSet(this, 0, 1);
    }

    /** Stops gathering, and adds what turns have used for it to the total. */
    public final void close(Usage total) {
        if (isShared) {
            closed = true;
            Call earlier = body;
            if (earlier != null) {
                body = null;
                earlier.close(total);
            }
            SharedUsage gathered = usage;
            if (gathered != null) {
                gathered.close(total);
            }
        }
    }

    final boolean isClosed() {
        return closed;
    }
}
