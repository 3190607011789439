package io.github.cputimed.internal.stats;

/** What one frame has to report. Each thread reuses one, so that recording allocates nothing. */
public final class Sample {

    /** Stands for a figure that was not measured. */
    public static final long ABSENT = -1;

    /** False for work that only adds to self figures: part of a call that is counted elsewhere. */
    public boolean isCall;

    public boolean failed;
    public boolean cancelled;
    public long wall;
    public long cpu;
    public long allocated;
    public long selfCpu;
    public long selfAllocated;

    /** The stripe that this thread last wrote without meeting another. */
    int stripe = System.identityHashCode(Thread.currentThread());
}
