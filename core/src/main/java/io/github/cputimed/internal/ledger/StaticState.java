package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.meter.ThreadMeter;
import io.github.cputimed.internal.stats.Tally;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Initialises the classes with static state that a call would otherwise be first to use. That call may have no stack or
 * heap left, and a class whose initialisation fails stays broken until the JVM ends.
 */
public final class StaticState {

    static final List<Class<?>> OF_THE_LEDGER = List.of(
            CpuClock.Quantity.class,
            ExceptionInInitializerError.class,
            Frame.Kind.class,
            Headroom.class,
            Outcome.class,
            SeriesSink.class,
            SlowCalls.class,
            Stretch.class,
            Tally.class,
            ThreadLocalRandom.class,
            ThreadMeter.class,
            TimerId.class,
            Work.class);

    private StaticState() {}

    static void prepareTheLedger() {
        initialise(OF_THE_LEDGER);
        // The JDK sets up a record's methods, and its tables for letters beyond Latin-1, on first use.
        Set<TimerId> unused = new HashSet<>();
        for (String name : List.of("\u0100", "\u0100", "\ud83d\ude00")) {
            unused.add(TimerId.ofSection(name.strip()));
        }
    }

    public static void initialise(List<Class<?>> types) {
        for (Class<?> type : types) {
            try {
                Class.forName(type.getName(), true, type.getClassLoader());
            } catch (ClassNotFoundException | LinkageError unavailable) {
                // A native image finds no class by name, and an optional library may be of another version. Neither is
                // a reason to stop start-up.
            }
        }
    }
}
