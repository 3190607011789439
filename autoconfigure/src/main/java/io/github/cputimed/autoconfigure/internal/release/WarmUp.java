package io.github.cputimed.autoconfigure.internal.release;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Says when a process is warm. It counts from the first call, since a process that has had none is as cold as at its start. Times are nanoseconds. */
final class WarmUp {
    private static final long LONGEST = Duration.ofMinutes(3).toNanos();
    private static final long WINDOW = Duration.ofSeconds(10).toNanos();

    /** The compiler is quiet while it takes less than this share of the time that calls do. */
    private static final double QUIET = 0.05;

    private final @Nullable Duration fixed;
    private @Nullable Long firstCallAt;
    private long windowBegan;
    private double ofCallsBefore;
    private double compiledBefore;
    private boolean isOver;

    WarmUp(@Nullable Duration fixed) {
        this.fixed = fixed;
        this.isOver = fixed != null && fixed.isZero();
    }

    boolean isOver() {
        return isOver;
    }

    /** Takes the time that calls and the compiler have taken so far. */
    void look(long now, double ofCalls, double compiled) {
        if (isOver || ofCalls <= 0) {
            return;
        }
        boolean isFirst = firstCallAt == null;
        long first = firstCallAt == null ? now : firstCallAt;
        firstCallAt = first;
        isOver = now - first >= (fixed == null ? LONGEST : fixed.toNanos());
        if (isFirst || now - windowBegan >= WINDOW) {
            isOver |= fixed == null && !isFirst && compiled - compiledBefore < QUIET * (ofCalls - ofCallsBefore);
            windowBegan = now;
            ofCallsBefore = ofCalls;
            compiledBefore = compiled;
        }
    }
}
