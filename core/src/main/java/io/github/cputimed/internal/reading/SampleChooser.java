package io.github.cputimed.internal.reading;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Decides which of an application's {@code auto} calls are read in full. */
public final class SampleChooser {
    private static final int ONE_IN = Pace.AT_ONCE;

    /** A call that is read in full costs about 25 µs, so this many a second cost a hundredth of a core. */
    private final Pace pace = new Pace(400, 8_000);

    /** After a long wait outside the sample, threads are looked at often for so long. */
    private static final long ALERT = 30_000_000_000L;

    private final boolean enabled;
    private volatile @Nullable Long longWaitAt;
    private final LongSupplier random;

    SampleChooser(boolean enabled, LongSupplier random) {
        this.enabled = enabled;
        this.random = random;
    }

    /** Whether a call must be read since the application or its timer is quiet. Of the rest, only a sample is counted. */
    public boolean isQuiet(StepSample timer, long now) {
        boolean isQuiet = !enabled || !pace.isBusy(now) || !timer.pace.isBusy(now);
        if (enabled && (isQuiet || draw())) {
            pace.count(isQuiet ? 1 : ONE_IN, now);
            timer.pace.count(isQuiet ? 1 : ONE_IN, now);
        }
        return isQuiet;
    }

    void noteLongWait(long now) {
        longWaitAt = now;
    }

    /** Whether calls are so many, and their waits so short, that the sample explains those without frequent looks. */
    public boolean needsFewLooks(long now) {
        Long last = longWaitAt;
        return pace.isBusy(now) && (last == null || now - last > ALERT);
    }

    /** At random, since every so many calls would fall into step with a load that repeats. */
    public boolean draw() {
        return (random.getAsLong() & (ONE_IN - 1)) == 0;
    }
}
