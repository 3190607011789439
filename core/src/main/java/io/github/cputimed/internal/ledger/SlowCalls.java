package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.meter.Usage;
import io.github.cputimed.internal.stats.Sample;
import io.github.cputimed.internal.stats.Splitter;
import io.github.cputimed.internal.text.BoostFormat;
import io.github.cputimed.internal.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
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
    private final Supplier<@Nullable String> traceIds;
    private final Warnings warnings;
    private final Deque<SlowCall> latest = new ArrayDeque<>();
    private long minuteStart;
    private int lines;
    private long unlogged;

    SlowCalls(Settings settings, Warnings warnings) {
        this.wallThreshold = settings.slowWall == null ? Long.MAX_VALUE : settings.slowWall.toNanos();
        this.cpuThreshold = settings.slowCpu == null ? Long.MAX_VALUE : settings.slowCpu.toNanos();
        this.on = settings.slowWall != null || settings.slowCpu != null;
        this.capacity = settings.maxSlowCalls;
        this.clocks = settings.clocks;
        this.traceIds = settings.traceId;
        this.warnings = warnings;
    }

    public boolean isOn() {
        return on;
    }

    /** Newest first. */
    public synchronized List<SlowCall> latest() {
        return List.copyOf(latest);
    }

    boolean isSlow(Sample call) {
        return call.wall > wallThreshold || call.cpu > cpuThreshold;
    }

    @Nullable
    String traceId() {
        String id = on ? traceIds.get() : null;
        return id == null ? null : Text.label(id, MAX_TEXT);
    }

    void add(Series series, Sample call, Usage total, Outcome outcome, Callees callees, @Nullable String traceId) {
        if (!Headroom.isLeft()) {
            return;
        }
        SlowCall slow = new SlowCall(
                series.timer.id(),
                series.tagValues(),
                Instant.now(),
                Text.label(Thread.currentThread().getName(), MAX_TEXT),
                outcome.tag,
                traceId,
                call.wall,
                call.cpu,
                call.allocated,
                callees.snapshot());
        long skipped = keep(slow);
        if (skipped >= 0) {
            warnings.always("Slow call " + slow.id().name() + ":" + times(slow, total)
                    + (traceId == null ? "" : " trace " + traceId)
                    + (skipped == 0 ? "" : " (" + skipped + " more were not logged)"));
        }
    }

    synchronized void reset() {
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

    private static String times(SlowCall slow, Usage total) {
        Splitter.Parts parts = total.hasSplit() && Splitter.isEnough(slow.cpu(), total.userTicks, total.systemTicks)
                ? Splitter.divide(slow.cpu(), total.userTicks, total.systemTicks)
                : new Splitter.Parts(Sample.ABSENT, Sample.ABSENT);
        return BoostFormat.format(
                        BoostFormat.DEFAULT_PATTERN,
                        BoostFormat.DEFAULT_PLACES,
                        slow.wall(),
                        slow.cpu(),
                        parts.user(),
                        parts.system())
                .stripTrailing();
    }
}
