package io.github.cputimed.internal.watch;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.slow.SlowTrace;
import io.github.cputimed.internal.text.StackFrames;
import io.github.cputimed.internal.text.Text;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reports the calls that are slow already, and takes a few stacks of each. */
final class OpenSlowCalls {
    /** Resting this many times as long as a stack took keeps stops to a hundredth of the time. */
    private static final int REST = 99;

    /** So much may be spent on stacks in one go. */
    private static final long BURST = 10_000_000;

    private static final int FRAMES = 24;

    private final SlowCallLog slowCalls;
    private final Clocks clocks;
    private @Nullable Long restedAt;

    OpenSlowCalls(SlowCallLog slowCalls, Clocks clocks) {
        this.slowCalls = slowCalls;
        this.clocks = clocks;
    }

    void look(OpenCall open, long now) {
        Call call = slowCalls.isOn() ? open.whileOpen(Call::outermost) : null;
        if (call == null) {
            return;
        }
        long wall = call.wallUntil(now);
        long cpu = open.cpu();
        List<TimerId> chain = slowCalls.isSlow(wall, cpu) ? open.chain() : List.of();
        SlowTrace trace =
                chain.isEmpty() ? null : open.whileOpen(root -> call.callees().openTrace());
        if (trace == null) {
            return;
        }
        long before = clocks.wallNanos();
        long credit = restedAt == null ? REST * BURST : Math.min(REST * BURST, before - restedAt);
        if (trace.wantsAStack(wall) && credit > 0) {
            List<StackTraceElement> frames =
                    slowCalls.ownCode().top(open.thread().getStackTrace(), FRAMES);
            restedAt = before - credit + (REST + 1) * (clocks.wallNanos() - before);
            Stream.ofNullable(open.whileOpen(root -> frames)).forEach(taken -> trace.addStack(wall, taken));
        }
        Series series = call.seriesMeanwhile();
        List<String> tags = series == null ? List.of() : series.tagValues();
        slowCalls.stillOpen(
                trace,
                SlowCall.open(
                        chain,
                        tags,
                        open.thread().getName(),
                        call.traceId,
                        call.request,
                        wall,
                        cpu,
                        call.callees().parts()),
                () -> doing(open.thread(), trace.stacks()));
    }

    private static String doing(Thread thread, List<SlowCall.Stack> stacks) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        if (info != null && info.getLockOwnerName() != null) {
            return "waiting for a lock that " + Text.label(info.getLockOwnerName(), 128) + " holds";
        }
        List<StackTraceElement> frames =
                stacks.isEmpty() ? List.of() : stacks.get(stacks.size() - 1).frames();
        boolean showsAWait = !frames.isEmpty() && StackFrames.isAWait(frames.get(0));
        return switch (ThreadActivity.of(thread)) {
            case BLOCKED, PARKED -> "parked";
            case WITHOUT_A_CARRIER -> "waiting for a carrier thread";
            case IN_NATIVE_CODE -> frames.isEmpty() ? "in native code" : showsAWait ? "in I/O" : "computing";
            case COMPUTING -> showsAWait ? "waiting" : "computing";
        };
    }
}
