package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.slow.SlowTrace;
import io.github.cputimed.internal.text.StackFrames;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reports the calls that are slow already, and takes a few stacks of each. */
final class OpenSlowCalls {
    /** Resting this many times as long as a stack took keeps stops to a hundredth of the time. */
    private static final int REST = 99;

    /** So much may be spent on stacks in one go. */
    private static final long BURST = 10_000_000;

    private static final int FRAMES = 24;

    private final SlowCallLog slowCalls;
    private long restedAt = System.nanoTime() - REST * BURST;

    OpenSlowCalls(SlowCallLog slowCalls) {
        this.slowCalls = slowCalls;
    }

    void look(OpenCall open, BilledCpu ofTheRoot, long now) {
        Frame root = open.frames.get(0);
        SharedCall worksFor = root.shared;
        SharedCall outermost = root instanceof Turn && worksFor != null ? worksFor.outermost() : null;
        Callees callees = root instanceof CallFrame frame
                ? frame.calleesIfAny()
                : outermost == null ? null : outermost.start().callees();
        if (!slowCalls.isOn() || callees == null) {
            return;
        }
        long wall = outermost == null ? open.age() : outermost.wallUntil(now);
        long cpu = open.cpu();
        List<TimerId> chain = slowCalls.isSlow(wall, cpu) ? open.chain() : List.of();
        SlowTrace trace;
        synchronized (ofTheRoot) {
            trace = !chain.isEmpty() && ofTheRoot.isOpen() ? callees.openTrace() : null;
        }
        if (trace == null) {
            return;
        }
        if (trace.wantsAStack(wall) && System.nanoTime() - restedAt > 0) {
            long before = System.nanoTime();
            List<StackTraceElement> frames = StackFrames.top(open.thread().getStackTrace(), FRAMES);
            restedAt = Math.max(restedAt - before, -REST * BURST) + before + (REST + 1) * (System.nanoTime() - before);
            if (ofTheRoot.isOpen()) {
                trace.addStack(wall, frames);
            }
        }
        Series series = root instanceof CallFrame frame
                ? frame.series
                : Objects.requireNonNull(outermost).naming().seriesMeanwhile();
        slowCalls.stillOpen(
                trace,
                SlowCall.open(
                        chain,
                        series == null ? List.of() : series.tagValues(),
                        open.thread().getName(),
                        outermost == null ? null : outermost.start().traceId(),
                        wall,
                        cpu,
                        callees.parts()),
                () -> lockOf(open.thread()));
    }

    private static @Nullable String lockOf(Thread thread) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        return info == null ? null : info.getLockOwnerName();
    }
}
