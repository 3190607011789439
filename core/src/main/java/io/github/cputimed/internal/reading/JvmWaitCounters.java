package io.github.cputimed.internal.reading;

import java.io.FileInputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.stream.Stream;

/** The counters of this JVM and of Linux. While any is open, the JVM monitors contention. */
final class JvmWaitCounters implements WaitCounters {

    private static final long MILLISECOND = 1_000_000;
    private static final String SCHEDULER = "/proc/thread-self/schedstat";

    private static int users;
    private static boolean wasMonitoring;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    /** A concurrent collector reports its cycles too, which stop nobody. */
    private final GarbageCollectorMXBean[] pauses = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> !collector.getName().endsWith("Cycles"))
            .toArray(GarbageCollectorMXBean[]::new);

    private final boolean collectorStalls =
            Stream.of(pauses).anyMatch(collector -> collector.getName().matches("(ZGC|Shenandoah).*"));

    private final boolean hasScheduler;
    private boolean closed;

    JvmWaitCounters() {
        monitorContention(threads);
        hasScheduler = readScheduler()[1] > 0;
        // So that no call is the first to take any of these paths.
        var unused = read();
        var unusedToo = collecting(Count.NONE);
    }

    private static synchronized void monitorContention(ThreadMXBean threads) {
        if (users++ == 0 && threads.isThreadContentionMonitoringSupported()) {
            wasMonitoring = threads.isThreadContentionMonitoringEnabled();
            threads.setThreadContentionMonitoringEnabled(true);
        }
    }

    @Override
    public boolean knowsTheRunQueue() {
        return hasScheduler;
    }

    @Override
    public void close() {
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

        // Null for a virtual thread, whose carrier's figures would be other threads' too.
        ThreadInfo info = threads.getThreadInfo(Thread.currentThread().getId());
        long[] scheduler = info != null && hasScheduler ? readScheduler() : new long[] {UNKNOWN, UNKNOWN};
        boolean monitored = info != null && info.getBlockedTime() >= 0;
        return new Reading(
                scheduler[0],
                scheduler[1],
                info != null && monitored
                        ? new Count(info.getBlockedCount(), info.getBlockedTime() * MILLISECOND)
                        : Count.NONE,
                info != null && monitored
                        ? new Count(info.getWaitedCount(), info.getWaitedTime() * MILLISECOND)
                        : Count.NONE);
    }

    /** The calling thread's nanoseconds in the run queue, and its turns on a processor. An interrupt would close a channel. */
    private static long[] readScheduler() {
        byte[] text = new byte[64];
        long[] numbers = new long[3];
        try (FileInputStream file = new FileInputStream(SCHEDULER)) {
            for (int i = 0, length = file.read(text), field = 0; i < length && field < numbers.length; i++) {
                if (text[i] >= '0') {
                    numbers[field] = 10 * numbers[field] + text[i] - '0';
                } else {
                    field++;
                }
            }
        } catch (IOException | SecurityException unreadable) {
            numbers[2] = 0;
        }
        // A kernel that keeps no such figures gives zeros.
        return numbers[2] > 0 ? new long[] {numbers[1], numbers[2]} : new long[] {UNKNOWN, UNKNOWN};
    }
}
