package io.github.cputimed.autoconfigure.internal.endpoint;

import io.github.cputimed.internal.history.History;
import java.time.Instant;

/** A period by the calendar, for what is kept with its own time. */
record TimeRange(Instant from, Instant to) {

    static TimeRange of(History.Kept kept) {
        if (kept.period().isAll()) {
            return new TimeRange(Instant.MIN, Instant.MAX);
        }
        Instant end = Instant.now().minusNanos(kept.ago());
        return new TimeRange(end.minusNanos(kept.nanos()), kept.ago() == 0 ? Instant.MAX : end);
    }

    boolean overlaps(Instant start, Instant end) {
        return !end.isBefore(from) && !start.isAfter(to);
    }
}
