package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.slow.Callees;
import io.github.cputimed.internal.slow.SlowCall;
import io.github.cputimed.internal.slow.SlowCallLog;
import io.github.cputimed.internal.slow.SlowTrace;
import org.jspecify.annotations.Nullable;

/** Passes a slow call on to its caller, so that one slow request is one report, which names its costliest part. */
final class SlowReports {
    /** A caller that had run for this long may never end, so its slow callees are reported by themselves. */
    private static final long ENDLESS = 60_000_000_000L;

    private final SlowCallLog slowCalls;

    SlowReports(SlowCallLog slowCalls) {
        this.slowCalls = slowCalls;
    }

    /** The slow call is null for one that was not slow itself. The caller's age is that at the call's start. */
    void ended(@Nullable SlowCall slow, @Nullable Callees own, @Nullable Callees ofTheCaller, long callersAge) {
        SlowTrace trace = own == null ? null : own.end();
        SlowCall report = slow != null || own == null ? slow : own.slowest();
        if (report == null) {
            if (trace != null) {
                slowCalls.withdraw(trace);
            }
        } else if (ofTheCaller != null && trace == null && callersAge < ENDLESS) {
            ofTheCaller.addSlow(report);
        } else {
            slowCalls.add(report, trace);
        }
    }
}
