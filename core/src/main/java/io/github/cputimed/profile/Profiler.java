package io.github.cputimed.profile;

import io.github.cputimed.CpuTimes;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.engine.TimingEngine;
import io.github.cputimed.internal.history.Period;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.SeriesSet;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.settings.Settings;
import io.github.cputimed.internal.timers.CallTimer;
import io.github.cputimed.internal.tracking.FollowedTask;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.tree.NodeSnapshot;
import io.github.cputimed.internal.view.TreeTable;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Times named sections of code, which nest and add up across calls and threads.
 *
 * <pre>{@code
 * var profiler = Profiler.create();
 * try (var section = profiler.section("parse")) {
 *     parse();
 * }
 * profiler.print();
 * }</pre>
 *
 * <p>In Spring, inject the bean instead: its sections share the meters, limits and endpoint of {@code @CpuTimed}. A
 * profiler is safe for many threads, and no failure of its own reaches the timed code.
 */
public final class Profiler {

    private final TimingEngine engine;
    private final Consumer<String> output;
    private final Sections sections;

    /** The auto-configuration calls this by reflection, which keeps the engine out of the API. */
    Profiler(TimingEngine engine, Consumer<String> output) {
        this.engine = engine;
        this.output = output;
        this.sections =
                new Sections(engine.tracker(), engine.timers(), engine.tags().unset());
    }

    /** A profiler on the system's clocks that prints to standard output. */
    public static Profiler create() {
        return builder().build();
    }

    /** Chooses clocks, collector and output. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Opens a section below whatever is open on this thread. Use it with try-with-resources.
     *
     * <p>A name is cut to 200 characters, and a blank one becomes {@code none}. Names beyond the limit on timers are
     * counted as {@code other}.
     */
    public Section section(String name) {
        return sections.open(name);
    }

    /** Runs the code as a section. An exception passes through, and counts as an error. */
    public void run(String name, Runnable code) {
        sections.run(name, code);
    }

    /** Runs the code as a section and returns its result. An exception passes through, and counts as an error. */
    public <T extends @Nullable Object> T get(String name, Supplier<T> code) {
        return sections.get(name, code);
    }

    /**
     * An executor whose tasks work for the section or timed method that submits them: their CPU time and allocation count
     * towards it, and their sections are its children. Spring's task executor beans need no wrapping.
     *
     * <p>The executor receives wrappers, so it must not depend on the tasks' class, as a priority queue does.
     */
    public Executor wrap(Executor executor) {
        Objects.requireNonNull(executor, "executor");
        return task -> executor.execute(FollowedTask.of(engine.tracker(), task, Objects.requireNonNull(task, "task")));
    }

    /** As {@link #wrap(Executor)}. Shutting the result down shuts the service down. */
    public ExecutorService wrap(ExecutorService service) {
        return new FollowedExecutorService(Objects.requireNonNull(service, "service"), engine.tracker());
    }

    /**
     * Runs the code, and returns the calls that were made for it, on this thread and on those that it handed work to. Calls of other
     * threads are not in it, nor are those that are still open when the code returns. Meters and {@link #tree()} count as they
     * would without this. An exception passes through.
     */
    public <E extends Throwable> CallTree capture(Code<E> code) throws E {
        Objects.requireNonNull(code, "code");
        TimedCode<Code<E>, E> body = given -> {
            given.run();
            return null;
        };
        return treeOf(engine.capture(body, code));
    }

    /** All calls since the start, or the last reset. */
    public CallTree tree() {
        engine.flush();
        return treeOf(engine.tree(Period.ALL));
    }

    /** The finished sections as a table, children under their parents. */
    public String table() {
        engine.flush();
        return TreeTable.of(engine.tree(Period.ALL));
    }

    /** Sends the {@link #table()} to the output. */
    public void print() {
        output.accept(table());
    }

    /** Forgets all figures. Sections that are open count in full when they close. Meters do not fall. */
    public void reset() {
        engine.reset();
    }

    /** Switches all timing off or on. Switched off, a section reads no clock and allocates nothing. */
    public void setEnabled(boolean enabled) {
        engine.timers().setEnabled(enabled);
    }

    /** Whether timing as a whole is on. */
    public boolean isEnabled() {
        return engine.timers().isEnabled();
    }

    private CallTree treeOf(List<NodeSnapshot> roots) {
        return new CallTree(
                roots,
                engine.timers().all().stream()
                        .map(SeriesSet::timer)
                        .filter(CallTimer::isEnabled)
                        .map(timer -> timer.id().name())
                        .collect(Collectors.toUnmodifiableSet()));
    }

    /**
     * Code to {@linkplain #capture capture}, which may throw a checked exception.
     *
     * @param <E> what it throws
     */
    @FunctionalInterface
    public interface Code<E extends Throwable> {
        /** Runs the code. */
        void run() throws E;
    }

    /** The settings of a profiler. */
    public static final class Builder {
        private Clocks clocks = Clocks.system();
        private SeriesSink.Source sinks = SeriesSink.Source.NONE;
        private Consumer<String> output = table -> System.out.print(table);
        private boolean printAtExit;

        private Builder() {}

        /** Replaces {@link Clocks#system()}. */
        public Builder clocks(Clocks clocks) {
            this.clocks = Objects.requireNonNull(clocks, "clocks");
            return this;
        }

        /** Hands the name and times of each section to your own collection, on the thread that closes it. */
        public Builder collector(BiConsumer<String, CpuTimes> collector) {
            Objects.requireNonNull(collector, "collector");
            sinks = (id, tags) -> (entry, exception) -> {
                if (entry.isCall) {
                    long cpu = entry.total.get(Quantity.CPU);
                    collector.accept(
                            id.name(), cpu < 0 ? CpuTimes.ofNanos(entry.wall) : CpuTimes.ofNanos(entry.wall, cpu));
                }
            };
            return this;
        }

        /** Where {@link Profiler#print()} sends the table, in place of standard output. */
        public Builder output(Consumer<String> output) {
            this.output = Objects.requireNonNull(output, "output");
            return this;
        }

        /** Prints the table when the JVM exits. */
        public Builder printAtExit() {
            printAtExit = true;
            return this;
        }

        /** Creates the profiler, which takes about a millisecond to measure its clocks. */
        public Profiler build() {
            Profiler profiler = new Profiler(new TimingEngine(Settings.DEFAULT, clocks, sinks), output);
            if (printAtExit) {
                Runtime.getRuntime().addShutdownHook(new Thread(profiler::print, "cputimed-exit"));
            }
            return profiler;
        }
    }
}
