package io.github.cputimed.internal.replay;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.DearestCalls;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An entry with where it is to be counted. Recording runs the application's meters, so it happens outside any lock of ours. */
public final class FinishedCall extends Entry {
    private static final String WALL_JUMPED = "The wall clock ran backwards during a call, which is not counted.";

    /** The next of those that one replay has found. */
    public @Nullable FinishedCall next;

    private final Call call;

    private final @Nullable Series series;

    private final TreePosition place;
    private final Outcome outcome;
    private @Nullable SlowCallLog slowCalls;
    private @Nullable DearestCalls dearest;
    private long endedAt;
    private @Nullable Call caller;
    private String thread = "";

    /** Without an outcome, only the self usage is counted. */
    FinishedCall(Call call, @Nullable Series series, Usage total, Usage self, @Nullable Outcome ending) {
        super(total, self);
        this.call = call;
        this.series = series;
        place = call.place();
        outcome = ending == null ? Outcome.SUCCESS : ending;
        isCall = ending != null && series != null;
        failed = outcome.isFailure();
        cancelled = outcome == Outcome.CANCELLED;
    }

    /** Null for a call that is not counted. */
    public @Nullable Series series() {
        return series;
    }

    /** For a call that was slow, or may have had a slow call inside. */
    void reportTo(SlowCallLog log, @Nullable Call openCaller, String onThread) {
        slowCalls = log;
        caller = openCaller;
        thread = onThread;
    }

    /** For an outermost call. */
    void offerTo(DearestCalls list, long time, String onThread) {
        dearest = list;
        endedAt = time;
        thread = onThread;
    }

    /** The supplier gives the trace of the thread that made the call, if this is that thread. */
    public void record(Supplier<@Nullable String> traceIds) {
        SlowCall slow = null;
        if (series != null && wall < 0) {
            series.timer().explain(WALL_JUMPED);
        } else if (series != null) {
            series.record(this, place, call.isNestedInItsPlace(), outcome);
            if (isCall && slowCalls != null && slowCalls.isSlow(this) && StackHeadroom.isLeft()) {
                slow = describe(series, 0, traceIds);
            }
            if (isCall && dearest != null && dearest.wants(series.timer(), this, endedAt) && StackHeadroom.isLeft()) {
                dearest.add(series.timer(), describe(series, dearest.since(endedAt), traceIds), endedAt);
            }
        }
        Callees own = slowCalls == null ? null : call.calleesIfAny();
        if (slowCalls != null && own != null) {
            slowCalls.ended(
                    slow,
                    own,
                    caller == null ? null : caller.callees(),
                    caller == null ? 0 : call.wallStart - caller.wallStart);
        }
    }

    private SlowCall describe(Series named, long ago, Supplier<@Nullable String> traceIds) {
        String traceId = call.traceId == null && call.outcome == null ? traceIds.get() : call.traceId;
        return SlowCall.ended(
                named, this, outcome, call.callees().parts(), ago, thread, traceId, call.outermost().request);
    }
}
