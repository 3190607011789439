package io.github.cputimed.internal.log;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Decides which of an application's {@code auto} calls are read in full: all while it or they are quiet, and otherwise a sample. */
public final class SamplePolicy {
    private static final int ONE_IN = 128;
    private static final int ONE_IN_PLENTY = 512;
    private static final int AFTER_A_CONTRADICTION = 4;

    /** After a long wait outside the sample, threads are looked at often for so long. */
    private static final long ALERT = 30_000_000_000L;

    /** A call that is read in full costs up to 25 µs, so this many a second cost a hundredth of a core. They are counted up to half a second late. */
    private final Pace calls = new Pace(400, 8_000, 1_500);

    /** From about 500 requests a second on, a smaller share of them still keeps the sample fresh. */
    private final Pace drawn = new Pace(4, 40, 1_000);

    /** On a crowded machine any request may lose the processor, and so contradict the sample. */
    private final Pace contradictions = new Pace(2, 10, 1_000);

    private final boolean enabled;
    private final LongSupplier random;
    private volatile boolean hasBegun;
    private volatile @Nullable Long longWaitAt;

    public SamplePolicy(boolean enabled, LongSupplier random) {
        this.enabled = enabled;
        this.random = random;
    }

    /** At random, since every so many calls would fall into step with a load that repeats. */
    public boolean draw(long now) {
        long lot = random.getAsLong();
        if ((lot & (ONE_IN - 1)) != 0) {
            return false;
        }
        boolean arePlenty = drawn.busyFor(now) > 0;
        drawn.count(now);
        return !arePlenty || (lot & (ONE_IN_PLENTY - 1)) == 0;
    }

    /** False while every call has been read in full, and so recorded at once. */
    public boolean hasBegun() {
        return hasBegun;
    }

    /** Takes in a call that has ended. One that had only a kind at its start, as a request has, is dearer to read and counts twice. */
    public void count(Subject subject, @Nullable Subject kind, boolean wasReadInFull, long time) {
        if (enabled && subject.maySample()) {
            calls.count(time);
            subject.wanted -= wasReadInFull && subject.wanted > 0 ? 1 : 0;
            count(subject, time);
            if (kind != null) {
                calls.count(time);
                count(kind, time);
            }
        }
    }

    /** Has the next calls of a route or job read in full, as the sample no longer fits what was measured. */
    public void contradicted(Subject outermost, long time) {
        if (contradictions.busyFor(time) <= 0) {
            contradictions.count(time);
            outermost.wanted = AFTER_A_CONTRADICTION;
        }
    }

    public void noteLongWait(long now) {
        longWaitAt = now;
    }

    /** Whether calls are so many, and their waits so short, that the sample explains those without frequent looks. */
    public boolean needsFewLooks(long now) {
        Long last = longWaitAt;
        return calls.busyFor(now) > 0 && (last == null || now - last > ALERT);
    }

    private void count(Subject subject, long time) {
        subject.pace.count(time);
        long busy = Math.min(subject.pace.busyFor(time), calls.busyFor(time));
        if (busy > 0) {
            if (!hasBegun) {
                hasBegun = true;
            }
            subject.busyUntil = time + busy;
        }
    }
}
