package io.github.cputimed.internal.reading;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.guard.DaemonThreads;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * All that the engine needs from outside, so that a test can replace it.
 *
 * @param background starts the thread that replays
 */
public record Instruments(
        Clocks clocks, Supplier<WaitCounters> waitCounters, LongSupplier random, Executor background) {
    /** The given clocks, with the JVM's own counters, random numbers and threads. */
    public static Instruments of(Clocks clocks) {
        return new Instruments(
                clocks,
                JvmWaitCounters::new,
                () -> ThreadLocalRandom.current().nextLong(),
                work -> DaemonThreads.create("cputimed-replay", work).start());
    }
}
