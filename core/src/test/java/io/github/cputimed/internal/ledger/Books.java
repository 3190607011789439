package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.internal.door.Body;
import io.github.cputimed.internal.kept.NodeSnapshot;
import io.github.cputimed.internal.kept.Period;
import io.github.cputimed.internal.kept.Series;
import io.github.cputimed.internal.kept.SeriesSink;
import io.github.cputimed.internal.kept.TimerId;
import io.github.cputimed.internal.settings.Caps;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.stats.Totals;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A ledger on manual clocks, with short ways to make calls and read the results. */
final class Books {

    final ManualClocks clocks = new ManualClocks();
    final List<String> log = new CopyOnWriteArrayList<>();
    final Ledger ledger;

    Books() {
        this(settings -> {});
    }

    Books(Consumer<Setup> adjust) {
        Setup setup = new Setup();
        setup.clocks = clocks;
        adjust.accept(setup);
        Caps caps = new Caps(
                setup.maxTimers,
                Caps.EXCEPTIONS,
                Caps.TAG_VALUES,
                Caps.TAG_LENGTH,
                Caps.SERIES,
                setup.maxTreeDepth,
                setup.maxTreeNodes,
                Caps.SLOW_CALLS,
                Caps.NAMES,
                Caps.POOLS,
                Caps.STATEMENTS);
        Settings settings = new Settings(setup.window, true, false, false, List.of(), null, null, caps);
        ledger = new Ledger(settings, setup.clocks, setup.sinks, log::add, () -> null);
    }

    /** What tests vary. */
    static final class Setup {
        Clocks clocks;
        Duration window;
        SeriesSink.Source sinks = SeriesSink.Source.NONE;
        int maxTimers = Caps.TIMERS;
        int maxTreeDepth = Caps.TREE_DEPTH;
        int maxTreeNodes = Caps.TREE_NODES;
    }

    Series series(String name) {
        return ledger.timers()
                .get(new TimerId("Shop", name, name))
                .series(ledger.tags().unset());
    }

    void call(String name, Runnable body) {
        ledger.door().call(series(name), Body.RUN, body, null);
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
        return ledger.tree(Period.ALL).stream().flatMap(root -> lines("", root)).toList();
    }

    private static Stream<String> lines(String prefix, NodeSnapshot node) {
        String path = prefix + node.id().name();
        return Stream.concat(
                Stream.of(
                        path + " " + node.totals().calls() + " " + node.totals().selfCpu() + " " + node.totalCpu()),
                node.children().stream().flatMap(child -> lines(path + "/", child)));
    }
}
