package io.github.cputimed;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.CpuClock.Quantity;
import io.github.cputimed.clock.CpuClock.Split;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A stopwatch for wall, CPU, user and system time, after Boost's {@code cpu_timer}. It runs from its creation.
 *
 * <pre>{@code
 * var timer = CpuTimer.ofThread();
 * work();
 * System.out.print(timer.elapsed().format());
 * }</pre>
 *
 * <p>Any thread may use a timer. A thread's timer always measures the thread that created it; from another thread, its
 * wall and CPU time are right and the split is missing. Each reading costs a few system calls.
 */
public final class CpuTimer {

    private final Clocks clocks;
    private final CpuClock clock;
    private Tab tab = Tab.EMPTY;
    private @Nullable Reading running;

    private record Reading(long wall, long cpu, @Nullable Split split) {}

    /** The sum of finished intervals. */
    private record Tab(
            int intervals,
            long wall,
            long cpu,
            long userTicks,
            long systemTicks,
            long shortestSplit,
            @Nullable String whyNoCpu,
            @Nullable String whyNoSplit) {
        static final Tab EMPTY = new Tab(0, 0, 0, 0, 0, 0, null, null);
    }

    private CpuTimer(Clocks clocks, CpuClock clock) {
        this.clocks = clocks;
        this.clock = clock;
    }

    /** Times the calling thread, on {@link Clocks#systemWithSplit()}. */
    public static CpuTimer ofThread() {
        return ofThread(Clocks.systemWithSplit());
    }

    /** Times the calling thread. */
    public static CpuTimer ofThread(Clocks clocks) {
        return started(clocks, clocks.thread());
    }

    /** Times all threads together, on {@link Clocks#systemWithSplit()}. Parallel work shows as more than 100%. */
    public static CpuTimer ofProcess() {
        return ofProcess(Clocks.systemWithSplit());
    }

    /** Times all threads together. */
    public static CpuTimer ofProcess(Clocks clocks) {
        return started(clocks, clocks.process());
    }

    /** Starts again from zero. */
    public synchronized void start() {
        tab = Tab.EMPTY;
        running = null;
        resume();
    }

    /** Stops, if running. */
    public synchronized void stop() {
        tab = soFar();
        running = null;
    }

    /** Goes on adding to the elapsed time, if stopped. */
    public synchronized void resume() {
        if (running == null) {
            Split split = clock.split();
            running = new Reading(clocks.wallNanos(), clock.cpuNanos(), split);
        }
    }

    /** Whether the timer stands still. */
    public synchronized boolean isStopped() {
        return running == null;
    }

    /** Stops until the pause is closed. A timer that was stopped already stays stopped. */
    public synchronized Pause pause() {
        AtomicBoolean toResume = new AtomicBoolean(!isStopped());
        stop();
        return () -> {
            if (toResume.getAndSet(false)) {
                resume();
            }
        };
    }

    /** The time that the timer has run, without stopping it. */
    public synchronized CpuTimes elapsed() {
        Tab total = soFar();
        if (total.whyNoCpu != null) {
            return CpuTimes.ofNanos(total.wall);
        }
        if (whyNoSplit(total) != null) {
            return CpuTimes.ofNanos(total.wall, total.cpu);
        }
        UserSystemSplitter.Parts parts = UserSystemSplitter.divide(total.cpu, total.userTicks, total.systemTicks);
        return CpuTimes.ofNanos(total.wall, parts.user(), parts.system());
    }

    /** Why {@link #elapsed()} lacks a part, if it does. */
    public synchronized Optional<String> whyMissing() {
        Tab total = soFar();
        return Optional.ofNullable(total.whyNoCpu != null ? total.whyNoCpu : whyNoSplit(total));
    }

    /** Whether the timer has run for this much wall time. It reads only the wall clock. */
    public synchronized boolean hasReachedWall(Duration limit) {
        long wall = tab.wall + (running == null ? 0 : clocks.wallNanos() - running.wall);
        return Duration.ofNanos(wall).compareTo(limit) >= 0;
    }

    /**
     * Whether the timer has run for this much CPU time.
     *
     * @throws IllegalStateException if CPU time cannot be measured, since a loop that waited for it would never end
     */
    public synchronized boolean hasReachedCpu(Duration limit) {
        Tab total = running == null ? tab : plus(running, new Reading(running.wall, clock.cpuNanos(), null));
        if (total.whyNoCpu != null) {
            throw new IllegalStateException("A CPU deadline cannot be checked. " + total.whyNoCpu);
        }
        return Duration.ofNanos(total.cpu).compareTo(limit) >= 0;
    }

    /** An independent timer in the same state, measuring the same thread or process. */
    public synchronized CpuTimer copy() {
        CpuTimer copy = new CpuTimer(clocks, clock);
        copy.tab = tab;
        copy.running = running;
        return copy;
    }

    @Override
    public String toString() {
        return elapsed().toString();
    }

    private static CpuTimer started(Clocks clocks, CpuClock clock) {
        CpuTimer timer = new CpuTimer(clocks, clock);
        timer.start();
        return timer;
    }

    /** CPU time is read inside the wall interval and the split outside, so that neither inflates the other. */
    private Tab soFar() {
        if (running == null) {
            return tab;
        }
        long cpu = clock.cpuNanos();
        return plus(running, new Reading(clocks.wallNanos(), cpu, clock.split()));
    }

    private Tab plus(Reading from, Reading to) {
        boolean hasCpu = from.cpu >= 0 && to.cpu >= from.cpu;
        Split start = from.split;
        Split end = to.split;
        Split ticks = start == null || end == null
                ? null
                : new Split(
                        end.userNanos() - start.userNanos(),
                        end.systemNanos() - start.systemNanos(),
                        end.shortestNanos());
        return new Tab(
                tab.intervals + 1,
                tab.wall + to.wall - from.wall,
                tab.cpu + to.cpu - from.cpu,
                tab.userTicks + (ticks == null ? 0 : ticks.userNanos()),
                tab.systemTicks + (ticks == null ? 0 : ticks.systemNanos()),
                ticks == null ? 0 : ticks.shortestNanos(),
                hasCpu ? tab.whyNoCpu : clock.whyMissing(Quantity.CPU),
                ticks != null ? tab.whyNoSplit : clock.whyMissing(Quantity.SPLIT));
    }

    private @Nullable String whyNoSplit(Tab total) {
        if (total.whyNoSplit != null) {
            return total.whyNoSplit;
        }
        if (total.cpu / Math.max(1, total.intervals) < total.shortestSplit) {
            return clock.whyMissing(Quantity.SPLIT);
        }
        return UserSystemSplitter.isEnough(total.cpu, total.userTicks, total.systemTicks)
                ? null
                : "The split is sampled at timer ticks, and needs about 20 ms of CPU time.";
    }
}
