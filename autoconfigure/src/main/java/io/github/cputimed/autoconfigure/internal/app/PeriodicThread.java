package io.github.cputimed.autoconfigure.internal.app;

import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.guard.DaemonThreads;
import io.github.cputimed.internal.reading.OwnCpu;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** A daemon thread for work that goes by the clock, so that none of it falls on a call. */
final class PeriodicThread {
    /** It rests at least this many times as long as it has computed. */
    private static final int REST = 200;

    private final Supplier<Duration> period;
    private final long longestRest;
    private final Thread thread;
    private volatile boolean stopped;

    /** The pauses between ticks vary around the period, so that they fall into step with nothing. */
    PeriodicThread(String name, Supplier<Duration> period, Duration longestRest, Runnable tick, TimingEngine engine) {
        this.period = period;
        this.longestRest = longestRest.toNanos();
        thread = DaemonThreads.create(name, () -> run(tick, engine));
    }

    void start() {
        thread.start();
    }

    void stop() {
        stopped = true;
        LockSupport.unpark(thread);
    }

    private void run(Runnable tick, TimingEngine engine) {
        OwnCpu.OfAThread spent = engine.calibration().ownCpu.ofThisThread();
        for (long rest = period.get().toNanos(); ; ) {
            LockSupport.parkNanos(rest / 2 + ThreadLocalRandom.current().nextLong(rest));
            if (stopped || Thread.currentThread().isInterrupted()) {
                return;
            }
            try {

                tick.run();
                rest = Math.max(period.get().toNanos(), Math.min(longestRest, REST * spent.report()));
            } catch (Throwable fault) {
                engine.warnings().fault(fault);
            }
        }
    }
}
