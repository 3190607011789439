package io.github.cputimed.internal.engine;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.log.Subject;
import io.github.cputimed.internal.reading.WaitCounters;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.writer.OpenSection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** A request thread on manual clocks and wait counters, which keeps the true figures of all that it does. */
final class ModelThread implements WaitCounters, AutoCloseable {
    static final long MICROSECOND = 1_000;
    static final long MILLISECOND = 1_000_000;

    private static final long BETWEEN_LOOKS = 30 * MILLISECOND;

    final Books books;
    final Map<String, Truth> truth = new TreeMap<>();
    int cpuReadings;
    int counterReadings;

    private final ManualClocks manual = new ManualClocks();
    private final Subject ofRequests = new Subject();
    private long replayedAt;
    private final Deque<Truth> open = new ArrayDeque<>();
    private long switches;
    private long parks;
    private long parked;
    private long untilTheLook = BETWEEN_LOOKS;
    private boolean isInIo;

    static final class Truth {
        long calls;
        long wall;
        long cpu;
        long selfCpu;
        long allocated;
    }

    ModelThread(long seed, Consumer<Books.Setup> adjust) {
        CpuClock own = manual.thread();
        CpuClock counting = new CpuClock() {
            @Override
            public long cpuNanos() {
                cpuReadings++;
                return own.cpuNanos();
            }

            @Override
            public long allocatedBytes() {
                return own.allocatedBytes();
            }
        };
        books = new Books(setup -> {
            setup.seed = seed;
            setup.waits = this;
            setup.window = Duration.ofNanos(MICROSECOND);
            setup.clocks = new Clocks() {
                @Override
                public long wallNanos() {
                    return manual.wallNanos();
                }

                @Override
                public CpuClock thread() {
                    return counting;
                }
            };
            adjust.accept(setup);
        });
        books.engine.inspector().lookAtWaits();
    }

    /** A request that comes after so long, and is routed at once. */
    void request(String route, long idle, Runnable work) {
        park(idle);
        CallTracker tracker = books.engine.tracker();
        Series series = auto(route);
        Call call = new Call() {
            @Override
            public boolean startsATree() {
                return true;
            }
        };
        OpenSection request = tracker.openUnnamed(ofRequests, call);
        call.placeAs(series.timer());
        tracker.routed(request, series);
        truly(route, work);
        call.name(series);
        tracker.closeSection(request, Outcome.SUCCESS);
        if (manual.wallNanos() - replayedAt > 500 * MILLISECOND) {
            replayedAt = manual.wallNanos();
            books.engine.flush();
        }
    }

    void call(String name, Runnable body) {
        books.engine.tracker().call(auto(name), TimedCode.RUN, () -> truly(name, body), null);
    }

    void call(String name, long cpu) {
        call(name, () -> compute(cpu));
    }

    void compute(long nanos) {
        manual.compute(Duration.ofNanos(nanos));
        manual.allocate(nanos / 10);
        open.getFirst().selfCpu += nanos;
        for (Truth each : open) {
            each.cpu += nanos;
            each.allocated += nanos / 10;
        }
    }

    /** No look sees it, as this thread does not really park. */
    void park(long nanos) {
        switches++;
        parks++;
        parked += nanos;
        manual.idle(Duration.ofNanos(nanos));
    }

    void awaitIo(long nanos) {
        switches++;
        isInIo = true;
        long left = nanos;
        for (; left >= untilTheLook; untilTheLook = BETWEEN_LOOKS) {
            left -= untilTheLook;
            manual.idle(Duration.ofNanos(untilTheLook));
            books.engine.inspector().lookAtWaits();
        }
        untilTheLook -= left;
        manual.idle(Duration.ofNanos(left));
        isInIo = false;
    }

    Totals totals(String name) {
        books.engine.flush();
        return books.totals(name);
    }

    /** Forgets the figures so far, though not what the engine has learnt. */
    void reset() {
        books.engine.reset();
        truth.clear();
        cpuReadings = 0;
        counterReadings = 0;
    }

    @Override
    public Reading read() {
        counterReadings++;
        return new Reading(0, switches, new Count(0, 0), new Count(parks, parked / MILLISECOND * MILLISECOND));
    }

    @Override
    public Count collecting(Count known) {
        return known;
    }

    @Override
    public boolean isInNativeCode(Thread thread) {
        return isInIo;
    }

    @Override
    public void close() {
        books.engine.closeQueue();
    }

    private Series auto(String name) {
        Series series = books.series(name);
        series.timer().wanted(false);
        return series;
    }

    private void truly(String name, Runnable body) {
        Truth known = truth.computeIfAbsent(name, any -> new Truth());
        long start = manual.wallNanos();
        open.push(known);
        body.run();
        open.pop();
        known.calls++;
        known.wall += manual.wallNanos() - start;
    }
}
