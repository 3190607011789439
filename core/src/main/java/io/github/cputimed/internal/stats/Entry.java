package io.github.cputimed.internal.stats;

import io.github.cputimed.internal.reading.Usage;
import org.jspecify.annotations.Nullable;

/** What is entered in the books at one time: a finished call, or only self usage.  */
public class Entry {
    /** False for work that only adds to self figures: part of a call that is counted elsewhere. */
    public boolean isCall;

    /** False where its self figures and its reasons for waiting are estimates. */
    public boolean wasReadInFull = true;

    /** Whether its CPU time and its allocation are estimates too. */
    public boolean isEstimate;

    public boolean failed;
    public boolean cancelled;
    public long wall;
    /** With nested calls. */
    public Usage total;

    public Usage self;

    /** The stripe that its thread last wrote without meeting another. */
    public int stripe;

    /** Null for one that is wanted at once. */
    public @Nullable Batch batch;

    public Entry(Usage total, Usage self) {
        this.total = total;
        this.self = self;
    }
}
