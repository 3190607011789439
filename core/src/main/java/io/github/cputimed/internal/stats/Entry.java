package io.github.cputimed.internal.stats;

import io.github.cputimed.internal.reading.CacheLinePadding;
import io.github.cputimed.internal.reading.Usage;

/** What is entered in the books at one time: a finished call, or only self usage. Each thread reuses one. */
public class Entry extends CacheLinePadding {
    /** False for work that only adds to self figures: part of a call that is counted elsewhere. */
    public boolean isCall;

    /** Set while sinks are reading the entry. */
    public boolean inUse;

    public boolean failed;
    public boolean cancelled;
    public long wall;
    /** With nested calls. */
    public Usage total;

    public Usage self;

    /** The stripe that this thread last wrote without meeting another. */
    int stripe = System.identityHashCode(Thread.currentThread());

    public Entry(Usage total, Usage self) {
        this.total = total;
        this.self = self;
    }

    /** For an entry that a thread keeps. */
    @SuppressWarnings("unused")
    public static Entry padded(Usage nothing) {
        return new Entry(nothing, nothing) {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }
}
