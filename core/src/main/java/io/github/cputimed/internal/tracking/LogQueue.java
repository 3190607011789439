package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.log.Log;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The logs that threads have handed over. It takes one atomic instruction to add one, and holds about 5,000 small requests. */
final class LogQueue {
    /** In the unit of a log's length. Each log counts for so much more, for the objects around it. */
    private static final int MOST = 512 * 1_024;

    private static final int OF_ANY_LOG = 64;
    private static final int BATCH = MOST / 4;

    private final AtomicReference<@Nullable Log> newest = new AtomicReference<>();

    @SuppressWarnings("UnusedVariable") // It only keeps the compiler from leaving out the reads.
    private int fetched;

    /** Returns false if it is full. */
    boolean add(Log log) {
        Log before;
        do {
            before = newest.get();
            log.queued = log.length() + OF_ANY_LOG + (before == null ? 0 : before.queued);
            if (log.queued > MOST) {
                log.earlier = null;
                return false;
            }
            log.earlier = before;
        } while (!newest.compareAndSet(before, log));
        return true;
    }

    /** Whether the log that was just added was the first, or has completed a batch. Neither may wait unnoticed. */
    static boolean needsNotice(Log log, int length) {
        int before = log.queued - length - OF_ANY_LOG;
        return before == 0 || before / BATCH < log.queued / BATCH;
    }

    boolean isEmpty() {
        return newest.get() == null;
    }

    boolean hasABatch() {
        Log log = newest.get();
        return log != null && log.queued >= BATCH;
    }

    /** Oldest first. */
    Deque<Log> takeAll() {
        Deque<Log> logs = new ArrayDeque<>();
        for (Log log = newest.getAndSet(null); log != null; ) {
            logs.addFirst(log);
            fetched += log.fetch();
            Log earlier = log.earlier;
            log.earlier = null;
            log = earlier;
        }
        return logs;
    }
}
