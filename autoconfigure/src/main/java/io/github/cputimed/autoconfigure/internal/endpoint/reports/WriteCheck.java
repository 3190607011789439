package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Knows whether reports can be saved before one is lost, by trying a write now and then. */
final class WriteCheck {
    private static final long WHILE_IT_WORKS = Duration.ofMinutes(1).toNanos();
    private static final long WHILE_IT_FAILS = Duration.ofSeconds(3).toNanos();
    private static final int BLOCK = 4_096;

    /** Writes so many bytes, and leaves nothing behind. */
    interface Trial {
        void write(int bytes) throws IOException;
    }

    private final Trial trial;
    private @Nullable Long triedAt;
    private volatile @Nullable IOException failure;

    /** A disk that had no room for a report may have room for less. */
    private int bytes = BLOCK;

    WriteCheck(Trial trial) {
        this.trial = trial;
    }

    /** What the last write met, or null if it worked. It waits for no disk. */
    @Nullable
    IOException failure() {
        return failure;
    }

    synchronized void tryIfDue(long now) {
        if (triedAt == null || now - triedAt >= (failure == null ? WHILE_IT_WORKS : WHILE_IT_FAILS)) {
            triedAt = now;
            try {
                trial.write(bytes);
                saw(null, BLOCK);
            } catch (IOException refused) {
                failure = refused;
            }
        }
    }

    /** Takes in how a write of so many bytes ended. */
    synchronized void saw(@Nullable IOException refused, int length) {
        failure = refused;
        bytes = refused == null ? BLOCK : length;
    }
}
