package io.github.cputimed.internal.reading;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.stream.Stream;

/** The counters of this JVM and of Linux. While any is open, the JVM monitors contention. */
final class JvmWaitCounters implements WaitCounters {

    private static final long MILLISECOND = 1_000_000;

    private static int users;
    private static boolean wasMonitoring;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    /** A concurrent collector reports its cycles too, which stop nobody. */
    private final GarbageCollectorMXBean[] pauses = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .toArray(GarbageCollectorMXBean[]::new);

    private final boolean collectorStalls =
            Stream.of(pauses).anyMatch(collector -> collector.getName().matches("(ZGC|Shenandoah).*"));

    private final SchedulerFiles files = new SchedulerFiles();
    private final boolean hasScheduler;
    private boolean closed;

    JvmWaitCounters() {
        monitorContention(threads);
        hasScheduler = files.read().switches() > 0;
        // So that no call is the first to take any of these paths.
        var unused = read();
        files.release();
    }

    private static synchronized void monitorContention(ThreadMXBean threads) {
        if (users++ == 0 && threads.isThreadContentionMonitoringSupported()) {
            wasMonitoring = threads.isThreadContentionMonitoringEnabled();
            threads.setThreadContentionMonitoringEnabled(true);
        }
    }

    boolean knowsTheRunQueue() {
        return hasScheduler;
    }

    void releaseFiles() {
        files.release();
    }

    void close() {
        files.close();
        synchronized (JvmWaitCounters.class) {
            if (!closed && --users == 0 && threads.isThreadContentionMonitoringSupported()) {
                threads.setThreadContentionMonitoringEnabled(wasMonitoring);
            }
            closed = true;
        }
    }

    @Override
    public boolean collectorStalls() {
        return collectorStalls;
    }

    @Override
    public boolean isInNativeCode(Thread thread) {
        ThreadInfo info = threads.getThreadInfo(thread.getId());
        return info != null && info.isInNative();
    }

    @Override
    public long runQueue() {
        return files.read().runQueue();
    }

    @Override
    public Count collecting(Count known) {
        long collections = 0;
        for (GarbageCollectorMXBean collector : pauses) {
            collections += collector.getCollectionCount();
        }
        if (collections == known.count()) {
            return known;
        }
        long millis = 0;
        for (GarbageCollectorMXBean collector : pauses) {
            millis += collector.getCollectionTime();
        }
        return new Count(collections, millis * MILLISECOND);
    }

    @Override
    public Reading read() {
        Count collecting = collecting(Count.NONE);
        // Null for a virtual thread, whose carrier's figures would be other threads' too.
        ThreadInfo info = threads.getThreadInfo(Thread.currentThread().getId());
        SchedulerFiles.Figures scheduler = info != null && hasScheduler ? files.read() : SchedulerFiles.Figures.NONE;
        boolean monitored = info != null && info.getBlockedTime() >= 0;
        return new Reading(
                scheduler.runQueue(),
                scheduler.switches(),
                info != null && monitored
                        ? new Count(info.getBlockedCount(), info.getBlockedTime() * MILLISECOND)
                        : Count.NONE,
                info != null && monitored
                        ? new Count(info.getWaitedCount(), info.getWaitedTime() * MILLISECOND)
                        : Count.NONE,
                collecting);
    }
}
