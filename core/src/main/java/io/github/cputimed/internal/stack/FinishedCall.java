package io.github.cputimed.internal.stack;

import io.github.cputimed.internal.reading.Detail;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tree.TreePosition;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An entry with where it is to be counted. It is the one record of a finished call, be it recorded at once or later. */
final class FinishedCall extends Entry {
    private @Nullable Series series;
    private @Nullable TreePosition place;
    private boolean nestedInItsPlace;
    private Outcome outcome = Outcome.SUCCESS;

    /** In a queue, the one before it, and how many the queue has with it. */
    @Nullable
    FinishedCall earlier;

    int queued;

    FinishedCall(Usage total, Usage self) {
        super(total, self);
    }

    /** What a call that is still open has computed. */
    static FinishedCall ofSelfCpu(Series series, TreePosition place, long cpu) {
        FinishedCall part = new FinishedCall(new Usage(), new Usage());
        part.self.add(Quantity.CPU, cpu);
        part.self.leaveOut(~Quantity.CPU.bit());
        part.describe(series, place, false, null, Detail.FULL);
        return part;
    }

    /** Without an outcome, only its self usage is counted. */
    void describe(Series newSeries, TreePosition newPlace, boolean nested, @Nullable Outcome ending, Detail newDetail) {
        series = newSeries;
        place = newPlace;
        nestedInItsPlace = nested;
        outcome = ending == null ? Outcome.SUCCESS : ending;
        detail = newDetail;
        isCall = ending != null;
        failed = outcome.isFailure();
        cancelled = outcome == Outcome.CANCELLED;
    }

    void record() {
        Objects.requireNonNull(series).record(this, Objects.requireNonNull(place), nestedInItsPlace, outcome);
    }

    FinishedCall copy() {
        FinishedCall copy = new FinishedCall(total.copy(), self.copy());
        copy.describe(
                Objects.requireNonNull(series),
                Objects.requireNonNull(place),
                nestedInItsPlace,
                isCall ? outcome : null,
                detail);
        copy.wall = wall;
        return copy;
    }
}
