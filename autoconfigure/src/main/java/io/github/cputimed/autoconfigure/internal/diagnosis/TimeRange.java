package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.history.History;
import java.time.Instant;

/** A period by the system's clock, for what is kept with its own time. */
public record TimeRange(Instant from, Instant to) {
    public static TimeRange of(History.Kept kept) {
        if (kept.period().isAll()) {
            return new TimeRange(Instant.MIN, Instant.MAX);
        }
        Instant end = Instant.now().minusNanos(kept.ago());
        return new TimeRange(end.minusNanos(kept.nanos()), kept.ago() == 0 ? Instant.MAX : end);
    }

    public boolean overlaps(Instant start, Instant end) {
        return !end.isBefore(from) && !start.isAfter(to);
    }
}
