package io.github.cputimed.internal.slow;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.UserSystemSplitter;
import io.github.cputimed.internal.text.BoostFormat;
import io.github.cputimed.internal.text.OwnCode;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Usual;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Keeps the latest and the worst slow calls, and logs them at a bounded rate. */
public final class SlowCallLog {

    private static final int FRAMES_IN_A_LINE = 6;

    /** A caller that had run for this long may never end, so its slow callees are reported by themselves. */
    private static final long ENDLESS = Duration.ofMinutes(1).toNanos();

    private final long wallThreshold;
    private final long cpuThreshold;
    private final boolean on;

    private final Clocks clocks;
    private final Warnings warnings;
    private final OwnCode ownCode;
    private final Function<TimerId, @Nullable CallTimer> timers;
    private final KeptSlowCalls kept;
    private final SlowLogLimit limit = new SlowLogLimit();
    private long reported;

    public SlowCallLog(
            Settings settings,
            Clocks clocks,
            Warnings warnings,
            OwnCode ownCode,
            Function<TimerId, @Nullable CallTimer> timers) {
        this.ownCode = ownCode;
        this.timers = timers;
        this.wallThreshold = threshold(settings.slowWall());
        this.cpuThreshold = threshold(settings.slowCpu());
        this.on = settings.slowWall() != null || settings.slowCpu() != null;
        this.kept = new KeptSlowCalls(settings.caps().slowCalls());
        this.clocks = clocks;
        this.warnings = warnings;
    }

    public boolean isOn() {
        return on;
    }

    /** No call on one thread that takes at most so long is slow. */
    public long leastSlow() {
        return Math.min(wallThreshold, cpuThreshold);
    }

    /** Newest first. */
    public synchronized List<SlowCall> latest() {
        return kept.all().stream()
                .map(trace -> trace.call().with(trace.stacks(), trace.number))
                .toList();
    }

    /** As {@link KeptSlowCalls#dropped}. */
    public synchronized long dropped(Instant from, Instant to) {
        return kept.dropped(from, to);
    }

    public OwnCode ownCode() {
        return ownCode;
    }

    public boolean isSlow(Entry call) {
        return isSlow(call.wall, call.total.get(Quantity.CPU));
    }

    public boolean isSlow(long wall, long cpu) {
        return wall > wallThreshold || cpu > cpuThreshold;
    }

    /**
     * Passes a slow call on to its caller, so that one slow request is one report, which names its costliest part.
     *
     * @param slow null for a call that was not slow itself
     * @param callersAge at the call's start
     */
    public void ended(@Nullable SlowCall slow, Callees own, @Nullable Callees ofTheCaller, long callersAge) {
        SlowTrace trace = own.end();
        SlowCall report = slow != null ? slow : own.slowest();
        if (report == null) {
            if (trace != null) {
                withdraw(trace);
            }
        } else if (ofTheCaller != null && trace == null && callersAge < ENDLESS) {
            ofTheCaller.addSlow(report);
        } else {
            add(report, trace);
        }
    }

    /** Lists a call that has ended. One that was reported while it was open keeps its place, and is not logged again. */
    private void add(SlowCall call, @Nullable SlowTrace whileOpen) {
        report(
                whileOpen != null ? whileOpen : new SlowTrace(),
                call,
                () -> ":" + times(call) + (call.costliest() == null ? "" : ", most of it in " + call.costliest())
                        + mainWait(call) + (call.hasFailed() ? ", and failed with " + call.exception() : ""));
    }

    /** Lists an open call or brings it up to date. The supplier says what its thread is doing. */
    public void stillOpen(SlowTrace trace, SlowCall call, Supplier<String> doing) {
        report(
                trace,
                call,
                () -> " is still running:" + times(call)
                        + (call.costliest() == null ? "" : ", now in " + call.costliest())
                        + ", on thread " + call.thread() + ", " + doing.get()
                        + trace.stacks().stream().reduce((earlier, later) -> later).stream()
                                .flatMap(stack -> ownCode.cut(stack.frames(), FRAMES_IN_A_LINE).stream())
                                .map(frame -> ", at " + frame)
                                .collect(Collectors.joining()));
    }

    /** For an open call whose end will not be reported. */
    private synchronized void withdraw(SlowTrace trace) {
        trace.ended = true;
        kept.all().remove(trace);
    }

    private void report(SlowTrace trace, SlowCall call, Supplier<String> words) {
        long skipped = keep(trace, call);
        if (skipped >= 0) {
            warnings.always("Slow call " + call.id().name()
                    + (call.request() == null ? "" : " (" + call.request() + ")") + words.get()
                    + (call.traceId() == null ? "" : " trace " + call.traceId())
                    + (skipped == 0 ? "" : " (" + skipped + " more were not logged)"));
        }
    }

    public synchronized void reset() {
        kept.clear();
    }

    /** Returns how many went unlogged before this one, or -1 if it goes unlogged too. */
    private synchronized long keep(SlowTrace trace, SlowCall call) {
        if (trace.ended) {
            return -1;
        }
        boolean isNews = trace.listed == null;
        trace.listed = call;
        trace.ended = call.endedAt() != null;
        // One that a reset or later calls have pushed out comes back at its end.
        if (isNews || (trace.ended && !kept.all().contains(trace))) {
            trace.number = isNews ? ++reported : trace.number;
            kept.add(trace);
        }
        long skipped = trace.isLogged || isRoutine(call) ? -1 : limit.admit(call, !isNews, clocks.wallNanos());
        trace.isLogged |= skipped >= 0;
        return skipped;
    }

    /** A job that takes as long as it usually does is no news. One that has ended may count among the usual ones already. */
    private boolean isRoutine(SlowCall call) {
        CallTimer timer = timers.apply(call.id());
        Usual.Times usual = timer != null && timer.isJob() ? timer.usual.times() : Usual.Times.NONE;
        return !call.hasFailed() && usual.calls() >= (call.endedAt() == null ? 1 : 2) && call.wall() <= usual.limit(3);
    }

    private static String mainWait(SlowCall call) {
        return Quantity.WAITS.stream()
                .max(Comparator.comparingLong(call.usage()::get))
                .filter(reason -> reason != Quantity.WAIT_OTHER && call.usage().get(reason) > call.wall() / 4)
                .map(reason -> ", main wait: " + reason.reason())
                .orElse("");
    }

    private static long threshold(@Nullable Duration time) {
        return time == null ? Long.MAX_VALUE : time.toNanos();
    }

    private static String times(SlowCall slow) {
        long cpu = slow.usage().get(Quantity.CPU);
        long user = slow.usage().get(Quantity.USER_TICKS);
        long system = slow.usage().get(Quantity.SYSTEM_TICKS);
        boolean isSplit = cpu >= 0 && user >= 0 && UserSystemSplitter.isEnough(cpu, user, system);
        UserSystemSplitter.Parts parts = isSplit
                ? UserSystemSplitter.divide(cpu, user, system)
                : new UserSystemSplitter.Parts(Usage.ABSENT, Usage.ABSENT);
        String pattern = isSplit ? BoostFormat.DEFAULT_PATTERN : cpu >= 0 ? " %ws wall, %ts CPU (%p%)" : " %ws wall";
        return BoostFormat.format(pattern, BoostFormat.DEFAULT_PLACES, slow.wall(), cpu, parts.user(), parts.system())
                .stripTrailing();
    }
}
