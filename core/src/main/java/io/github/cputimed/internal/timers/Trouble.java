package io.github.cputimed.internal.timers;

import org.jspecify.annotations.Nullable;

/** When the application was last seen to be in trouble, on the wall clock. */
public final class Trouble {
    private volatile @Nullable Long seenAt;

    public void seenAt(long now) {
        seenAt = now;
    }

    public boolean wasSeenSince(long time) {
        Long known = seenAt;
        return known != null && known - time >= 0;
    }
}
