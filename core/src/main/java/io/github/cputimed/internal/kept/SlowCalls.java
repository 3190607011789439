package io.github.cputimed.internal.kept;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.Headroom;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Splitter;
import io.github.cputimed.internal.text.BoostFormat;
import io.github.cputimed.internal.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the latest slow calls, and logs them at a bounded rate. */
public final class SlowCalls {

    private static final int LINES_PER_MINUTE = 10;
    private static final long MINUTE = Duration.ofMinutes(1).toNanos();
    private static final int MAX_TEXT = 128;

    private final long wallThreshold;
    private final long cpuThreshold;
    private final boolean on;
    private final int capacity;
    private final Clocks clocks;
    private final Warnings warnings;
    private final Deque<SlowCall> latest = new ArrayDeque<>();
    private long minuteStart;
    private int lines;
    private long unlogged;

    public SlowCalls(Settings settings, Clocks clocks, Warnings warnings) {
        this.wallThreshold = threshold(settings.slowWall());
        this.cpuThreshold = threshold(settings.slowCpu());
        this.on = settings.slowWall() != null || settings.slowCpu() != null;
        this.capacity = settings.caps().slowCalls();
        this.clocks = clocks;
        this.warnings = warnings;
    }

    public boolean isOn() {
        return on;
    }

    /** Newest first. */
    public synchronized List<SlowCall> latest() {
        return List.copyOf(latest);
    }

    /** For a call on one thread, whose CPU time is no more than its wall time. */
    public boolean couldBeSlow(long wall) {
        return wall > Math.min(wallThreshold, cpuThreshold);
    }

    public boolean isSlow(Entry call) {
        return call.wall > wallThreshold || call.total.get(Quantity.CPU) > cpuThreshold;
    }

    public void add(
            Series series, Entry call, Outcome outcome, Callees callees, String thread, @Nullable String trace) {
        if (!Headroom.isLeft()) {
            return;
        }
        Usage usage = new Usage();
        usage.add(call.total);
        String traceId = trace == null ? null : Text.label(trace, MAX_TEXT);
        SlowCall slow = new SlowCall(
                series.timer().id(),
                series.tagValues(),
                Instant.now(),
                Text.label(thread, MAX_TEXT),
                outcome.tag,
                traceId,
                call.wall,
                usage,
                callees.snapshot());
        long skipped = keep(slow);
        if (skipped >= 0) {
            warnings.always("Slow call " + slow.id().name() + ":" + times(slow)
                    + (traceId == null ? "" : " trace " + traceId)
                    + (skipped == 0 ? "" : " (" + skipped + " more were not logged)"));
        }
    }

    public synchronized void reset() {
        latest.clear();
    }

    /** Returns how many went unlogged before this one, or -1 if it goes unlogged too. */
    private synchronized long keep(SlowCall slow) {
        if (latest.size() == capacity) {
            latest.removeLast();
        }
        latest.addFirst(slow);
        long now = clocks.wallNanos();
        if (lines == 0 || now - minuteStart >= MINUTE) {
            minuteStart = now;
            lines = 0;
        }
        if (lines == LINES_PER_MINUTE) {
            unlogged++;
            return -1;
        }
        lines++;
        long skipped = unlogged;
        unlogged = 0;
        return skipped;
    }

    private static long threshold(@Nullable Duration time) {
        return time == null ? Long.MAX_VALUE : time.toNanos();
    }

    private static String times(SlowCall slow) {
        long cpu = slow.usage().get(Quantity.CPU);
        long user = slow.usage().get(Quantity.USER_TICKS);
        long system = slow.usage().get(Quantity.SYSTEM_TICKS);
        Splitter.Parts parts = cpu >= 0 && user >= 0 && Splitter.isEnough(cpu, user, system)
                ? Splitter.divide(cpu, user, system)
                : new Splitter.Parts(Usage.ABSENT, Usage.ABSENT);
        return BoostFormat.format(
                        BoostFormat.DEFAULT_PATTERN,
                        BoostFormat.DEFAULT_PLACES,
                        slow.wall(),
                        cpu,
                        parts.user(),
                        parts.system())
                .stripTrailing();
    }
}
