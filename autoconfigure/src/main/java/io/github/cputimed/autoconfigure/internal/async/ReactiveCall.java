package io.github.cputimed.autoconfigure.internal.async;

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
    Stretch upstream() {
        return followed ? Stretch.begin(span.ledger(), span, Work.RESTORED) : Stretch.NONE;
    }

    /** For a signal that leaves the method's operators. */
    Stretch downstream() {
        return followed ? Stretch.begin(span.ledger(), caller, Work.TASK) : Stretch.NONE;
    }

    void finish(Outcome outcome) {
        span.finish(outcome, beforeFinish);
    }
}
