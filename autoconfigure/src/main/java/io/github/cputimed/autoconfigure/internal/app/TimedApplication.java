package io.github.cputimed.autoconfigure.internal.app;

import io.github.cputimed.autoconfigure.internal.async.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.metrics.MeterPublisher;
import io.github.cputimed.autoconfigure.internal.notes.Findings;
import io.github.cputimed.autoconfigure.internal.process.Overhead;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.door.Door;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * One application's timing, which a parent context shares with its children. The ledger waits for the first timed bean,
 * the profiler or a reader of the endpoint, so an application that times nothing does not pay for it. It is no bean,
 * since it may be needed where none can be created.
 */
public final class TimedApplication {
    private final Findings findings = new Findings();
    private final MeterPublisher meters = new MeterPublisher();
    private volatile @Nullable Running running;
    private final List<Runnable> chores = new CopyOnWriteArrayList<>();
    private final List<Ticker> tickers = new CopyOnWriteArrayList<>();

    /** Has the work done about once a second while anything is timed. */
    public void everySecond(Runnable work) {
        chores.add(work);
    }

    public Findings findings() {
        return findings;
    }

    public MeterPublisher meters() {
        return meters;
    }

    /** Null while nothing is timed. */
    public @Nullable Ledger ledger() {
        Running known = running;
        return known == null ? null : known.ledger();
    }

    /** Null while nothing is timed. */
    public @Nullable Door door() {
        Ledger ledger = ledger();
        return ledger == null ? null : ledger.door();
    }

    /** Starts timing, unless another thread or context has. */
    public Running start(Settings settings, boolean histogram, Clocks clocks, Environment environment, Log log) {
        Running started;
        synchronized (this) {
            Running known = running;
            if (known != null) {
                return known;
            }
            Ledger ledger = new Ledger(settings, clocks, meters, log::warn, TraceIds.source());
            started = new Running(
                    ledger,
                    new AsyncSupport(ledger.door(), environment),
                    new Pools(ledger.limits().pools),
                    new Overhead(ledger.calibration().ownCpu),
                    settings,
                    histogram);
            running = started;
        }
        // Outside the lock, as this runs the application's meter filters.
        meters.publish(started.ledger(), histogram, environment);
        try {
            started.ledger().history().keep(started.ledger()::forEachTally);
            started.ledger().history().keep(started.pools()::forEachTally);
            started.ledger().history().keep(started.overhead()::forEachTally);
            tick(started);
            tickers.add(new Ticker("cputimed-history", Duration.ofSeconds(1), () -> tick(started), started.ledger()));
            // On a thread of its own, as it writes to a log that a stuck call may hold.
            tickers.add(new Ticker(
                    "cputimed-watch", Duration.ofSeconds(1), started.ledger().onlooker()::watch, started.ledger()));
            if (settings.waits()) {
                tickers.add(new Ticker(
                        "cputimed-waits",
                        Duration.ofMillis(10),
                        started.ledger().onlooker()::lookAtWaits,
                        started.ledger()));
            }
            tickers.forEach(Ticker::start);
        } catch (RuntimeException | LinkageError fault) {
            started.ledger().warnings().fault(fault);
        }
        return started;
    }

    public void stop() {
        Running known = running;
        if (known != null) {
            known.ledger().endBatches();
            known.async().close();
            known.ledger().calibration().close();
            tickers.forEach(Ticker::stop);
        }
    }

    private void tick(Running timing) {
        timing.ledger().calibration().releaseFiles();
        chores.forEach(Runnable::run);
        timing.ledger().tick();
        timing.overhead().refresh();
        timing.pools().refresh();
        meters.publish(timing.pools());
        timing.ledger().history().advance();
    }
}
