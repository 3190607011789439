package io.github.cputimed.autoconfigure.internal.threads;

import io.github.cputimed.autoconfigure.internal.process.JavaThreads;
import io.github.cputimed.internal.stack.CallInspector;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/** Finds the platform threads that compute outside any timed call. */
public final class BusyThreads {
    private static final long LOOK = 200_000_000;
    private static final double NOTICEABLE = 0.05;

    /** The cores that a thread used outside timed calls. */
    public record Busy(Thread thread, double cores) {}

    private BusyThreads() {}

    /** It watches for a fifth of a second. The busiest comes first. */
    public static List<Busy> find(CallInspector inspector) {
        Set<Thread> inACall = new HashSet<>(Set.of(Thread.currentThread()));
        inspector.openCalls().forEach(call -> inACall.add(call.thread()));
        List<Thread> threads = JavaThreads.all();
        long start = System.nanoTime();
        Map<Thread, Long> coveredBefore = inspector.coveredCpu();
        long[] before = cpuOf(threads);
        for (long left = LOOK;
                left > 0 && !Thread.currentThread().isInterrupted();
                left = start + LOOK - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
        long[] after = cpuOf(threads);
        inspector.openCalls().forEach(call -> inACall.add(call.thread()));
        Map<Thread, Long> covered = inspector.coveredCpu();
        double length = (double) (System.nanoTime() - start);
        boolean timesVirtualThreads = covered.keySet().stream()
                .anyMatch(thread -> thread.getClass().getName().endsWith("VirtualThread"));
        List<Busy> busy = new ArrayList<>();
        for (int i = 0; i < threads.size(); i++) {
            Thread thread = threads.get(i);
            long timed = Math.max(0, covered.getOrDefault(thread, 0L) - coveredBefore.getOrDefault(thread, 0L));
            double cores = before[i] < 0 ? 0 : (after[i] - before[i] - timed) / length;
            // A carrier's CPU time holds that of timed calls on virtual threads.
            boolean carriesCalls =
                    timesVirtualThreads && thread.getClass().getName().endsWith("CarrierThread");
            if (cores >= NOTICEABLE && !inACall.contains(thread) && !carriesCalls) {
                busy.add(new Busy(thread, Math.min(1, cores)));
            }
        }
        busy.sort(Comparator.comparingDouble(Busy::cores).reversed());
        return busy;
    }

    private static long[] cpuOf(List<Thread> threads) {
        ThreadMXBean clocks = ManagementFactory.getThreadMXBean();
        return threads.stream()
                .mapToLong(thread -> clocks.isThreadCpuTimeSupported() ? clocks.getThreadCpuTime(thread.getId()) : -1)
                .toArray();
    }
}
