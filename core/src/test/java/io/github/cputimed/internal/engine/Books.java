package io.github.cputimed.internal.engine;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Instruments;
import io.github.cputimed.internal.reading.WaitCounters;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.settings.LimitSettings;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A engine on manual clocks, with short ways to make calls and read the results. */
final class Books {

    final ManualClocks clocks = new ManualClocks();
    final List<String> log = new CopyOnWriteArrayList<>();
    final TimingEngine engine;

    Books() {
        this(settings -> {});
    }

    Books(Consumer<Setup> adjust) {
        Setup setup = new Setup();
        setup.clocks = clocks;
        adjust.accept(setup);
        LimitSettings caps = new LimitSettings(
                setup.maxTimers,
                LimitSettings.EXCEPTIONS,
                LimitSettings.TAG_VALUES,
                LimitSettings.TAG_LENGTH,
                LimitSettings.SERIES,
                setup.maxTreeDepth,
                setup.maxTreeNodes,
                LimitSettings.SLOW_CALLS,
                LimitSettings.NAMES,
                LimitSettings.POOLS,
                LimitSettings.STATEMENTS);
        Settings settings = new Settings(
                setup.window, true, false, setup.waits != null, setup.sampling, List.of(), setup.slow, null, caps);
        engine = new TimingEngine(
                settings,
                new Instruments(
                        setup.clocks,
                        () -> setup.waits,
                        new SplittableRandom(setup.seed)::nextLong,
                        Books::startNoThread),
                setup.sinks,
                log::add,
                () -> null);
    }

    /** So logs are replayed only when a test reads, and the same seed gives the same figures. */
    private static void startNoThread(Runnable work) {
        throw new RejectedExecutionException();
    }

    /** What tests vary. */
    static final class Setup {
        Clocks clocks;
        Duration window;
        Duration slow;
        WaitCounters waits;
        boolean sampling = true;
        long seed;
        SeriesSink.Source sinks = SeriesSink.Source.NONE;
        int maxTimers = LimitSettings.TIMERS;
        int maxTreeDepth = LimitSettings.TREE_DEPTH;
        int maxTreeNodes = LimitSettings.TREE_NODES;
    }

    Series series(String name) {
        return engine.timers()
                .get(new TimerId("Shop", name, name))
                .series(engine.tags().unset());
    }

    void call(String name, Runnable body) {
        engine.tracker().call(series(name), TimedCode.RUN, body, null);
    }

    /** A call that only computes. */
    void call(String name, long nanos) {
        call(name, () -> compute(nanos));
    }

    void compute(long nanos) {
        clocks.compute(Duration.ofNanos(nanos));
    }

    void idle(long nanos) {
        clocks.idle(Duration.ofNanos(nanos));
    }

    Totals totals(String name) {
        return series(name).totals(Period.ALL);
    }

    /** Each node as "path calls selfCpu totalCpu". */
    List<String> tree() {
        return engine.tree(Period.ALL).stream().flatMap(root -> lines("", root)).toList();
    }

    private static Stream<String> lines(String prefix, NodeSnapshot node) {
        String path = prefix + node.id().name();
        return Stream.concat(
                Stream.of(
                        path + " " + node.totals().calls() + " " + node.totals().selfCpu() + " " + node.totalCpu()),
                node.children().stream().flatMap(child -> lines(path + "/", child)));
    }
}
