package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.autoconfigure.internal.process.JavaThreads;
import io.github.cputimed.internal.watch.CallInspector;
import io.github.cputimed.internal.watch.ThreadActivity;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Finds the platform threads that compute outside any timed call. Readers who come often compare with each other's readings. */
final class BusyThreads {
    private static final long SHORTEST_LOOK = 200_000_000;
    private static final long LONGEST_LOOK = 5_000_000_000L;
    private static final double NOTICEABLE = 0.05;

    private final CallInspector inspector;
    private @Nullable Reading last;
    private List<Busy> found = List.of();

    /** The cores that a thread used outside timed calls. */
    record Busy(Thread thread, double cores) {}

    /** The CPU time outside timed calls, of each thread that is in none. */
    private record Reading(long at, Map<Thread, Long> untimed) {}

    BusyThreads(CallInspector inspector) {
        this.inspector = inspector;
    }

    /** The busiest comes first. Without a recent reading, it watches for a fifth of a second. */
    synchronized List<Busy> find() {
        Reading before = last;
        if (before == null || System.nanoTime() - before.at > LONGEST_LOOK) {
            before = read();
            for (long left = SHORTEST_LOOK;
                    left > 0 && !Thread.currentThread().isInterrupted();
                    left = before.at + SHORTEST_LOOK - System.nanoTime()) {
                LockSupport.parkNanos(left);
            }
        } else if (System.nanoTime() - before.at < SHORTEST_LOOK) {
            return found;
        }
        Reading from = before;
        Reading now = read();
        last = now;
        found = now.untimed.entrySet().stream()
                .filter(each -> from.untimed.containsKey(each.getKey()))
                .map(each -> new Busy(
                        each.getKey(),
                        Math.min(
                                1,
                                (double) (each.getValue() - from.untimed.getOrDefault(each.getKey(), 0L))
                                        / (now.at - from.at))))
                .filter(each -> each.cores >= NOTICEABLE)
                .sorted(Comparator.comparingDouble(Busy::cores).reversed())
                .toList();
        return found;
    }

    private Reading read() {
        ThreadMXBean clocks = ManagementFactory.getThreadMXBean();
        Map<Thread, Long> covered = inspector.coveredCpu();
        // A carrier's CPU time holds that of timed calls on virtual threads.
        boolean timesVirtualThreads = covered.keySet().stream().anyMatch(ThreadActivity::isVirtual);
        Map<Thread, Long> untimed = new WeakHashMap<>();
        for (Thread thread : JavaThreads.all()) {
            long cpu = clocks.isThreadCpuTimeSupported() ? clocks.getThreadCpuTime(thread.getId()) : -1;
            if (cpu >= 0 && !(timesVirtualThreads && Carriers.isOne(thread))) {
                untimed.put(thread, cpu - covered.getOrDefault(thread, 0L));
            }
        }
        untimed.remove(Thread.currentThread());
        inspector.openCalls().forEach(call -> untimed.remove(call.thread()));
        return new Reading(System.nanoTime(), untimed);
    }
}
