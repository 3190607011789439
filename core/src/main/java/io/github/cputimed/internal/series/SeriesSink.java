package io.github.cputimed.internal.series;

import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;

/** Receives one series' figures as they are recorded, on the measured thread. It may throw. */
public interface SeriesSink {

    SeriesSink NONE = (entry, exception) -> {};

    /** Gives each new series its sink. */
    interface Source {
        Source NONE = (id, tagValues) -> SeriesSink.NONE;

        SeriesSink sinkFor(TimerId id, List<String> tagValues);
    }

    /** The entry is reused after this returns. */
    void record(Entry entry, String exception);

    /** Adds nanoseconds to the split. */
    default void split(long user, long system) {}

    /** Says that a call could not be split. */
    default void unsplit() {}

    /** Says for how many nanoseconds its oldest open call has held a thread. */
    default void openFor(long nanos) {}

    /** Makes the series known before its first call. */
    default void declare() {}
}
