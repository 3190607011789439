package io.github.cputimed.internal.probe;

/** A clock that costs something to keep, and so wants to know when its reader has no use for it. */
public interface IdleAwareClock {
    /** Only the measured thread may call this. What it uses while the clock rests may go uncounted. */
    void rest(boolean resting);
}
