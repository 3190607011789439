package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** All that the engine learns from outside, so that a test can replace it. */
public record Instruments(Clocks clocks, Supplier<WaitCounters> waitCounters, LongSupplier random) {
    /** The given clocks, with the JVM's own counters and random numbers. */
    public static Instruments of(Clocks clocks) {
        return new Instruments(
                clocks, JvmWaitCounters::new, () -> ThreadLocalRandom.current().nextLong());
    }
}
