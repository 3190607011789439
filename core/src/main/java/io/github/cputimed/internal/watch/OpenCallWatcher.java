package io.github.cputimed.internal.watch;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.writer.Frame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Looks at the open calls from outside, about once a second: it records their self CPU time, their age, and the slow ones. */
public final class OpenCallWatcher {
    /** A younger call will soon be recorded anyway. */
    private static final long OLD = 500_000_000;

    /** A series gets its gauge once a call has been open for this long. */
    private static final long LONG = 2_000_000_000;

    private final CallInspector inspector;
    private final Clocks clocks;
    private final Warnings warnings;
    private final OpenSlowCalls slow;
    private final Map<Series, Long> longest = new HashMap<>();

    public OpenCallWatcher(CallInspector inspector, Clocks clocks, SlowCallLog slowCalls, Warnings warnings) {
        this.inspector = inspector;
        this.clocks = clocks;
        this.warnings = warnings;
        this.slow = new OpenSlowCalls(slowCalls, clocks);
    }

    /** Returns how many calls are open. */
    public synchronized int watch() {
        longest.replaceAll((series, age) -> 0L);
        long now = clocks.wallNanos();
        List<OpenCall> open = inspector.openCalls();
        for (OpenCall call : open) {
            try {
                if (call.age() >= OLD) {
                    bill(call.log);
                    slow.look(call, now);
                }
                for (Frame frame : call.frames) {
                    noteAge(frame.pauses == 0 ? seriesOf(frame, now - frame.began) : null, now - frame.began);
                    noteAge(OpenCall.partOf(frame), now - frame.partBegan);
                }
            } catch (RuntimeException fault) {
                warnings.fault(fault);
            }
        }
        longest.forEach(Series::openFor);
        return open.size();
    }

    private void bill(Log log) {
        synchronized (log) {
            inspector.replays.catchUp(log);
            if (log.replay instanceof Replay replay) {
                replay.bill();
            }
        }
        inspector.threads.current().recordFrom(log);
    }

    private static @Nullable Series seriesOf(Frame frame, long age) {
        Call owner = frame.call instanceof Call call ? call.ownerOfSelf() : null;
        if (owner != null) {
            return age >= OLD ? owner.seriesMeanwhile() : owner.series();
        }
        return frame.subject instanceof Series plain ? plain : null;
    }

    private void noteAge(@Nullable Series series, long age) {
        if (series != null && (age >= LONG || longest.containsKey(series))) {
            longest.merge(series, age, Math::max);
        }
    }
}
