package io.github.cputimed.internal.calls;

import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Usage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What threads have used in their turns for one call, and which logs may hold more of that. */
public final class SharedUsage {
    private final Usage total = new Usage();
    private @Nullable Usage keptSelf;
    private long workedFor;
    private boolean closed;

    /** Of the threads that are working for it, beyond the one on which it began. */
    private @Nullable Set<Log> workers;

    /** Takes in work that lasted so long. */
    public synchronized void add(Usage used, long wall) {
        if (!closed) {
            total.add(used);
            workedFor += wall;
        }
    }

    /** Leaves everything but wall time out of the call's total. */
    public synchronized void leaveOutCpu(String reason) {
        total.leaveOut(~0, reason);
    }

    /** A copy of its total so far. */
    public synchronized Usage soFar() {
        return total.copy();
    }

    /** Keeps self usage until the call's end. Returns false if that is past. */
    public synchronized boolean keepSelf(Usage self) {
        if (!closed) {
            keptSelf = keptSelf == null ? new Usage() : keptSelf;
            keptSelf.add(self);
        }
        return !closed;
    }

    /** Returns whether the log is new to it. */
    public synchronized boolean join(Log log) {
        workers = workers == null && !closed ? new HashSet<>(2) : workers;
        return workers != null && workers.add(log);
    }

    public synchronized void leave(Log log) {
        if (workers != null) {
            workers.remove(log);
        }
    }

    public synchronized List<Log> workers() {
        return workers == null ? List.of() : new ArrayList<>(workers);
    }

    /** Stops gathering, and adds what it has. Returns for how long threads have worked for the call. */
    synchronized long close(Usage sum, Usage self) {
        closed = true;
        workers = null;
        sum.add(total);
        if (keptSelf != null) {
            self.add(keptSelf);
        }
        return workedFor;
    }
}
