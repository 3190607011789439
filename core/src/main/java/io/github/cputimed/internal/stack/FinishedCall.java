package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import org.jspecify.annotations.Nullable;

/** An entry with where it is to be counted. It is the one record of a finished call, be it recorded at once or later. */
final class FinishedCall extends Entry {
    private final Series series;
    private final TreePosition place;
    private final boolean nestedInItsPlace;
    private final Outcome outcome;

    /** In a queue, the one before it, and how many the queue has with it. */
    @Nullable
    FinishedCall earlier;

    int queued;

    /** Without an outcome, only the self usage is counted. */
    FinishedCall(Call call, Series series, Usage total, Usage self, @Nullable Outcome ending) {
        super(total, self);
        this.series = series;
        place = call.place();
        nestedInItsPlace = call.isNestedInItsPlace();
        outcome = ending == null ? Outcome.SUCCESS : ending;
        detail = call.detail;
        isCall = ending != null;
        failed = outcome.isFailure();
        cancelled = outcome == Outcome.CANCELLED;
    }

    void record() {
        series.record(this, place, nestedInItsPlace, outcome);
    }
}
