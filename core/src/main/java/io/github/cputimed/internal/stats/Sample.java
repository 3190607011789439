package io.github.cputimed.internal.stats;

/** What one frame has to report. Each thread reuses one, so that recording allocates nothing. */
public class Sample extends Padded {

    /** Stands for a figure that was not measured. */
    public static final long ABSENT = -1;

    /** False for work that only adds to self figures: part of a call that is counted elsewhere. */
    public boolean isCall;

    /** Set while sinks are reading the sample. */
    public boolean inUse;

    public boolean failed;
    public boolean cancelled;
    /** The wall clock's reading at the end of the call. */
    public long endedAt;

    public long wall;
    public long cpu;
    public long allocated;
    public long selfCpu;
    public long selfAllocated;

    /** The stripe that this thread last wrote without meeting another. */
    int stripe = System.identityHashCode(Thread.currentThread());

    /** For a sample that a thread keeps. */
    @SuppressWarnings("unused")
    public static Sample padded() {
        return new Sample() {
            private long back0, back1, back2, back3, back4, back5, back6, back7;
        };
    }
}
