package io.github.cputimed.internal.reading;

import java.util.List;
import java.util.Locale;

/** What a thread can use. The first two grow in every step, and the others only in some. */
public enum Quantity {
    /** Nanoseconds. */
    CPU,
    /** Bytes of heap. */
    ALLOCATION,
    /** Nanoseconds by timer ticks, which give only the ratio of user to system time. */
    USER_TICKS,
    SYSTEM_TICKS,
    /** Nanoseconds off the CPU for this reason, as are the next five. */
    WAIT_PROCESSOR,
    WAIT_GC,
    WAIT_LOCK,
    WAIT_IO,
    /** Until a call is recorded, this includes waiting for a {@code java.util.concurrent} lock. */
    WAIT_PARKED,
    WAIT_OTHER,
    /** Nanoseconds for which the thread was seen parked on a lock, and on anything else. */
    SEEN_ON_A_LOCK,
    SEEN_PARKED,
    /** Nanoseconds for which the thread was seen in native code, as it is during I/O.  */
    SEEN_IN_NATIVE,
    /** The part of {@link #WAIT_IO} during which such a collector was at work. */
    IO_OR_STALL,
    /** Nanoseconds of a call's wall time in which nothing told what was done for it. They are no wait. */
    UNWATCHED,
    /** Nanoseconds for which a route or job held database connections. A call that held none has no such figure. */
    CONNECTION_HELD,
    /** The part of that in which no statement, commit or rollback was running on them. */
    CONNECTION_IDLE;

    public static final List<Quantity> ALL = List.of(values());
    public static final List<Quantity> WAITS = ALL.subList(WAIT_PROCESSOR.index(), SEEN_ON_A_LOCK.index());
    /** The set of all that {@code measure.waits} switches. */
    public static final int OF_WAITING = (UNWATCHED.bit() << 1) - WAIT_PROCESSOR.bit();

    static final int OF_CONNECTIONS = CONNECTION_HELD.bit() | CONNECTION_IDLE.bit();

    /** For a kind of waiting, what the user calls it. */
    public String reason() {
        return name().substring("WAIT_".length()).toLowerCase(Locale.ROOT);
    }

    /** Its place in an array of amounts, none of which outlives the JVM. */
    @SuppressWarnings("EnumOrdinal")
    public int index() {
        return ordinal();
    }

    /** Its place in a set of quantities that is kept as an {@code int}. */
    public int bit() {
        return 1 << index();
    }
}
