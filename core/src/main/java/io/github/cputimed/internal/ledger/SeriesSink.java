package io.github.cputimed.internal.ledger;

import io.github.cputimed.internal.stats.Sample;

/** Receives one series' figures as they are recorded, on the measured thread. It may throw. */
public interface SeriesSink {

    SeriesSink NONE = (sample, exception) -> {};

    /** The sample is reused after this returns. */
    void record(Sample sample, String exception);

    /** Adds nanoseconds to the split. */
    default void split(long user, long system) {}

    /** Says that a call could not be split. */
    default void unsplit() {}

    /** Makes the series known before its first call. It never throws. */
    default void declare() {}
}
