package io.github.cputimed.autoconfigure.internal.app;

import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.metrics.MeterPublisher;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.autoconfigure.internal.process.Overhead;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCalls;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.Folding;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Instruments;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.tracking.CallTracker;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * One application's timing, which a parent context shares with its children. The engine waits for the first timed bean,
 * the profiler or a reader of the endpoint, so an application that times nothing does not pay for it. It is no bean,
 * since it may be needed where none can be created.
 */
public final class TimedApplication {
    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final Duration LONGEST_REST = Duration.ofSeconds(10);

    private final Notebook notebook = new Notebook();
    private final MeterPublisher meters = new MeterPublisher();
    private volatile @Nullable TimingRuntime running;
    private final CompletableFuture<TimingRuntime> whenStarted = new CompletableFuture<>();
    private final List<Runnable> chores = new CopyOnWriteArrayList<>();
    private final List<PeriodicThread> tickers = new CopyOnWriteArrayList<>();

    /** Has the work done about once a second while anything is timed. */
    public void everySecond(Runnable work) {
        chores.add(work);
    }

    /** Has the work done about once a second on a thread of its own, from when anything is timed. */
    @SuppressWarnings("FutureReturnValueIgnored") // Where no thread can be started, timing goes on without.
    public void everySecond(String thread, Duration longestRest, Consumer<TimingRuntime> work) {
        whenStarted.thenAccept(timing -> {
            PeriodicThread ticker =
                    new PeriodicThread(thread, () -> SECOND, longestRest, () -> work.accept(timing), timing.engine());
            tickers.add(ticker);
            ticker.start();
        });
    }

    /** Has the work done whenever figures or meters are about to be read. */
    @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
    public void beforeReading(Runnable work) {
        whenStarted.thenAccept(timing -> timing.engine().beforeEachFlush(work));
    }

    /** Adds to the packages whose frames are the application's own. */
    @SuppressWarnings("FutureReturnValueIgnored") // It cannot fail.
    public void ownPackages(List<String> names) {
        whenStarted.thenAccept(timing -> timing.engine().ownCode().add(names));
    }

    public Notebook notebook() {
        return notebook;
    }

    public MeterPublisher meters() {
        return meters;
    }

    /** Null while nothing is timed. */
    public @Nullable TimingEngine engine() {
        TimingRuntime known = running;
        return known == null ? null : known.engine();
    }

    /** Null while nothing is timed. */
    public @Nullable CallTracker tracker() {
        TimingEngine engine = engine();
        return engine == null ? null : engine.tracker();
    }

    /** Starts timing, unless another thread or context has. */
    public TimingRuntime start(Settings settings, boolean histogram, Clocks clocks, Environment environment, Log log) {
        TimingRuntime started;
        synchronized (this) {
            TimingRuntime known = running;
            if (known != null) {
                return known;
            }
            TimingEngine engine =
                    new TimingEngine(settings, Instruments.of(clocks), meters, log::warn, TraceIds.source());
            started = new TimingRuntime(
                    engine,
                    new AsyncSupport(engine.tracker(), environment),
                    new Pools(engine.limits().pools),
                    new Overhead(engine.calibration().ownCpu),
                    new RunningCalls(engine),
                    settings,
                    histogram);
            running = started;
        }
        // Outside the lock, as this runs the application's meter filters.
        meters.publish(started.engine(), histogram, environment);
        try {
            // What the process used before now belongs to no slice of history.
            started.pools().refresh();
            started.pools().forEachTally(tally -> {
                var unused = tally.retire();
            });
            started.engine().keepHistory();
            started.engine().history().keep(started.pools()::forEachTally, Folding.NEVER);
            started.engine().history().keep(started.overhead()::forEachTally, Folding.NEVER);
            tick(started);
            tickers.add(new PeriodicThread(
                    "cputimed-history", () -> SECOND, LONGEST_REST, () -> tick(started), started.engine()));
            // On a thread of its own, as it writes to a log that a stuck call may hold.
            tickers.add(new PeriodicThread(
                    "cputimed-watch",
                    () -> SECOND,
                    SECOND.multipliedBy(2),
                    () -> started.engine()
                            .history()
                            .noteOpenCalls(started.engine().watcher().watch()),
                    started.engine()));
            if (settings.waits()) {
                tickers.add(new PeriodicThread(
                        "cputimed-waits",
                        () -> betweenLooks(started),
                        Duration.ofMillis(100),
                        started.engine().inspector()::lookAtWaits,
                        started.engine()));
            }
            tickers.forEach(PeriodicThread::start);
            whenStarted.complete(started);
        } catch (RuntimeException | LinkageError fault) {
            started.engine().warnings().fault(fault);
        }
        return started;
    }

    public void stop() {
        TimingRuntime known = running;
        if (known != null) {
            known.engine().closeQueue();
            known.async().close();
            known.engine().calibration().close();
            tickers.forEach(PeriodicThread::stop);
        }
    }

    /** Waking a thread is dear. A slow call must still be seen a few times, and so must a collector's stalls. */
    private static Duration betweenLooks(TimingRuntime timing) {
        Calibration calibration = timing.engine().calibration();
        Duration slow = Objects.requireNonNullElse(timing.settings().slowWall(), SECOND);
        boolean seldom = !calibration.collectorStalls()
                && calibration.sampling.needsFewLooks(calibration.clocks().wallNanos());
        return Duration.ofMillis(seldom ? Math.max(30, Math.min(250, slow.toMillis() / 4)) : 30);
    }

    private void tick(TimingRuntime timing) {
        chores.forEach(Runnable::run);
        timing.calls().sweepConnections();
        if (timing.engine().history().isDue()) {
            timing.engine().dearest().forgetOldOnes();
            timing.refresh();
        } else {
            timing.pools().readJavaThreads();
        }
        meters.publish(timing.pools());
        timing.engine().history().advance();
    }
}
