package io.github.cputimed.internal.stats;

/**
 * Keeps an object that one thread writes on every call off the cache lines of its neighbours, which the collector
 * chooses and other threads may read. This pads the front. The back needs eight more longs in a subclass of the object's
 * own class, since only a subclass's fields are sure to come last.
 */
@SuppressWarnings("unused")
public abstract class CacheLinePadding {
    /** Fills the gap after the header, where the JVM would otherwise put a subclass's field. */
    private int gap;

    private long front0, front1, front2, front3, front4, front5;
}
