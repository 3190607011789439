package io.github.cputimed.internal.tracking;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.SharedUsage;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.replay.ReplayContext;
import java.util.List;

/**
 * Replays logs on whichever thread needs that. A log's monitor is held only while its entries are worked through, and no thread holds
 * two. The calls that this finishes stay with the log until somebody records them.
 */
public final class Replays {
    private final ReplayContext context;
    private final Clocks clocks;
    private final boolean hasAllocation;

    public Replays(ReplayContext context, Clocks clocks) {
        this.context = context;
        this.clocks = clocks;
        this.hasAllocation = (context.unmeasured() & Quantity.ALLOCATION.bit()) == 0;
    }

    ReplayContext context() {
        return context;
    }

    /** This needs the log's monitor. */
    public Replay of(Log log) {
        if (log.replay instanceof Replay known) {
            return known;
        }
        Replay made = new Replay(context, log);
        log.replay = made;
        return made;
    }

    /** Replays the log of another thread up to this moment. That thread runs on, so its clocks are read from outside. */
    public void catchUp(Log log) {
        synchronized (log) {
            if (log.length() > 0 || log.replay != null) {
                Replay replay = of(log);
                replay.run();
                if (replay.depth() > 0) {
                    long cpu = log.clock.cpuNanos();
                    long bytes = hasAllocation ? log.clock.allocatedBytes() : 0;
                    replay.runUntil(clocks.wallNanos(), cpu, bytes);
                }
            }
        }
    }

    /** Gives a call what other threads have for it. A task that wakes its joiner has not yet returned, and this reads it all the same. */
    public void catchUpOthers(Call call, Log own) {
        for (Call part = call; part != null; part = part.takenIn()) {
            Log home = part.home;
            if (home != null && home != own) {
                catchUp(home);
            }
            SharedUsage usage = home == null ? null : part.usageIfAny();
            List<Log> workers = usage == null ? List.of() : usage.workers();
            for (int i = 0; i < workers.size(); i++) {
                if (workers.get(i) != own) {
                    catchUp(workers.get(i));
                }
            }
        }
    }
}
