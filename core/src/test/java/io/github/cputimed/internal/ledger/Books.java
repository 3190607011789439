package io.github.cputimed.internal.ledger;

import io.github.cputimed.clock.ManualClocks;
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

    Books(Consumer<Settings> adjust) {
        Settings settings = new Settings();
        settings.clocks = clocks;
        settings.log = log::add;
        adjust.accept(settings);
        ledger = new Ledger(settings);
    }

    Series series(String name) {
        return ledger.timer(new TimerId("Shop", name, name))
                .series(ledger.tags().unset());
    }

    void call(String name, Runnable body) {
        Frame frame = ledger.enter(series(name));
        body.run();
        if (frame != null) {
            frame.exit(Outcome.SUCCESS);
        }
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
        return series(name).totals();
    }

    /** Each node as "path calls selfCpu totalCpu". */
    List<String> tree() {
        return ledger.tree().stream().flatMap(root -> lines("", root)).toList();
    }

    private static Stream<String> lines(String prefix, CallTree node) {
        String path = prefix + node.id().name();
        return Stream.concat(
                Stream.of(
                        path + " " + node.totals().calls() + " " + node.totals().selfCpu() + " " + node.totalCpu()),
                node.children().stream().flatMap(child -> lines(path + "/", child)));
    }
}
