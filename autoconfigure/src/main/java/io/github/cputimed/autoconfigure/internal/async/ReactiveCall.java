package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Frame;
import io.github.cputimed.internal.ledger.Outcome;
import io.github.cputimed.internal.ledger.Span;
import io.github.cputimed.internal.ledger.Stretch;
import io.github.cputimed.internal.ledger.Work;
import org.jspecify.annotations.Nullable;

/**
 * One subscription as a timed call.
 *
 * @param caller the timed call that subscribed, for which the subscriber's own code works
 * @param followed whether CPU time is attributed at all
 */
record ReactiveCall(
        Span span,
        @Nullable Span caller,
        @Nullable String contextKey,
        boolean followed,
        @Nullable Runnable beforeFinish) {

    /** For a signal that travels towards the source, through the method's operators. */
    @Nullable
    Frame upstream() {
        return followed ? Stretch.enter(span.ledger(), span, Work.RESTORED) : null;
    }

    /** For a signal that leaves the method's operators. */
    @Nullable
    Frame downstream() {
        return followed ? Stretch.enter(span.ledger(), caller, Work.TASK) : null;
    }

    void finish(Outcome outcome) {
        span.finish(outcome, beforeFinish);
    }
}
