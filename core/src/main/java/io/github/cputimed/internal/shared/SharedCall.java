package io.github.cputimed.internal.shared;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.RunningUsage;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An open call that any thread can work for. It gathers only the call's total; self usage is recorded by the thread that
 * spent it, whether or not the call is still open.
 */
public final class SharedCall {
    /** Bounds the cost of a turn. Beyond it a call's work counts for its outer callers but not its innermost. */
    private static final int MAX_OPEN_CALLERS = 64;

    private final CallIdentity naming;
    private final Start start;
    private final Usage usage = new Usage();
    /** The threads that are working for it. Most calls have one at most, which needs no table. */
    private Set<RunningUsage> running = Set.of();

    private volatile boolean finished;
    private volatile @Nullable SharedCall caller;
    private volatile @Nullable Object opener;
    private volatile boolean closed;
    private volatile @Nullable SharedCall body;
    private volatile long bodyWall;
    private volatile long knownWall;
    private volatile boolean wallIsKnown;
    private long workedFor;
    private boolean isBatch;

    /** What is known of a call when it begins. */
    public record Start(
            long wall, Callees callees, @Nullable String traceId) {}

    public SharedCall(CallIdentity naming, Start start, @Nullable SharedCall caller) {
        this.naming = naming;
        this.start = start;
        if (caller == null) {
            return;
        }
        this.caller = caller;
        int callers = 0;
        for (SharedCall each = openCaller(); each != null; each = each.openCaller()) {
            callers++;
        }
        SharedCall innermost = openCaller();
        if (callers > MAX_OPEN_CALLERS && innermost != null) {
            this.caller = innermost.openCaller();
        }
    }

    public Start start() {
        return start;
    }

    public CallIdentity naming() {
        return naming;
    }

    /** Notes on its timer why its figures are partial. */
    public void note(String reason) {
        Series named = naming.series();
        if (named != null) {
            named.timer().note(reason);
        }
    }

    /** Whatever opened the call, for its callees to find. */
    public @Nullable Object opener() {
        return opener;
    }

    public void openedBy(Object newOpener) {
        opener = newOpener;
    }

    /** A copy of its total so far. */
    public synchronized Usage usedSoFar() {
        Usage copy = new Usage();
        copy.add(usage);
        for (RunningUsage thread : running) {
            thread.peekInto(copy);
        }
        return copy;
    }

    /** Leaves everything but wall time out of this call's total. */
    public synchronized void leaveOutCpu(String reason) {
        usage.leaveOut(~0, reason);
    }

    /** Makes an earlier part of the same call, which took this long, end with it and count towards it. */
    public void takeIn(SharedCall earlier, long wallNanos) {
        bodyWall = wallNanos;
        body = earlier;
    }

    public @Nullable SharedCall takenIn() {
        return body;
    }

    /** Fixes the wall time of a call that turns out to have been over. */
    public void endedAfter(long wallNanos) {
        knownWall = wallNanos;
        wallIsKnown = wallNanos >= 0;
    }

    public long wallUntil(long now) {
        return wallIsKnown ? knownWall : now - start.wall + bodyWall;
    }

    /** For how much of its first so many nanoseconds threads have worked for it. */
    public synchronized long workedForWithin(long wall) {
        long sum = workedFor;
        for (RunningUsage thread : running) {
            sum += start.wall + wall - thread.beganAt();
        }
        return Math.max(0, Math.min(wall, sum));
    }

    public boolean isFinished() {
        return finished;
    }

    /** True the first time only. */
    public synchronized boolean markFinished() {
        boolean first = !finished;
        finished = true;
        return first;
    }

    /** The nearest caller that is still open. Closed ones are cut out, or a task that resubmits itself would leak. */
    public @Nullable SharedCall openCaller() {
        SharedCall first = caller;
        SharedCall open = first;
        while (open != null && open.closed) {
            open = open.caller;
        }
        if (open != first) {
            caller = open;
        }
        return open;
    }

    /** The outermost of it and its open callers that is a call of its own. */
    public SharedCall outermost() {
        SharedCall outermost = this;
        for (SharedCall each = openCaller(); each != null; each = each.openCaller()) {
            outermost = each.naming.isDissolved() ? outermost : each;
        }
        return outermost;
    }

    /** Says that it is a statement which ran as a batch, and so repeats on purpose. */
    public void markAsBatch() {
        isBatch = true;
    }

    public boolean isBatch() {
        return isBatch;
    }

    public synchronized void add(Usage used) {
        usage.add(used);
    }

    public synchronized void add(Quantity quantity, long amount) {
        usage.add(quantity, amount);
    }

    /**
     * Stops gathering, and returns the total. A task that wakes its joiner has not yet returned, so what running threads
     * have used so far is read from outside.
     */
    public Usage close() {
        SharedCall earlier = body;
        if (earlier != null) {
            body = null;
            add(earlier.close());
        }
        synchronized (this) {
            closed = true;
            for (RunningUsage thread : running) {
                thread.peekInto(usage);
            }
            running = Set.of();
            return usage;
        }
    }

    synchronized boolean join(RunningUsage thread) {
        if (closed) {
            return false;
        }
        if (running.isEmpty()) {
            running = Set.of(thread);
            return true;
        }
        running = running instanceof HashSet ? running : new HashSet<>(running);
        return running.add(thread);
    }

    synchronized void leave(RunningUsage thread, long now) {
        if (running.contains(thread)) {
            if (running.size() == 1) {
                running = Set.of();
            } else {
                running.remove(thread);
            }
            usage.add(thread);
            workedFor += now - thread.beganAt();
        }
    }
}
