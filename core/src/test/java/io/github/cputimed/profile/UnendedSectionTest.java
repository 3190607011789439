package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** The stack may run out while a call is being ended, before the sections inside it are. A clock stands in for that. */
class UnendedSectionTest {

    private final ManualClocks clocks = new ManualClocks();
    private final AtomicBoolean overflowNext = new AtomicBoolean();
    private final Profiler profiler = Profiler.builder()
            .clocks(new Clocks() {
                @Override
                public long wallNanos() {
                    if (overflowNext.getAndSet(false)) {
                        throw new StackOverflowError();
                    }
                    return clocks.wallNanos();
                }

                @Override
                public CpuClock thread() {
                    return clocks.thread();
                }
            })
            .build();

    @Test
    void aBlockThatCouldNotEndLeavesNoStepOpen() {
        List<String> paths = pathsAfter(() -> {
            try (Section section = profiler.section("block")) {
                section.next("step");
                overflowNext.set(true);
            }
        });

        assertThat(paths).containsExactly("caller", "caller/later");
    }

    @Test
    void aLambdaThatCouldNotEndLeavesNoSectionOpen() {
        List<String> paths = pathsAfter(() -> profiler.run("lambda", () -> {
            var unused = profiler.section("left open");
            var unusedToo = profiler.section("left open too");
            overflowNext.set(true);
        }));

        assertThat(paths).containsExactly("caller", "caller/later");
    }

    @Test
    void aSectionRunsOnInsideOneThatAnotherThreadHasClosed() {
        Section outer = profiler.section("outer");
        try (Section inner = profiler.section("inner")) {
            Threads.onAnother(outer::close);
            profiler.run("later", () -> clocks.compute(Duration.ofMillis(1)));
        }

        assertThat(counted()).containsExactly("outer", "outer/inner", "outer/inner/later");
    }

    private List<String> pathsAfter(Runnable unended) {
        profiler.run("caller", () -> {
            unended.run();
            assertThat(overflowNext).isFalse();
            profiler.run("later", () -> clocks.compute(Duration.ofMillis(1)));
        });
        return counted();
    }

    private List<String> counted() {
        return counted("", profiler.tree().roots());
    }

    private static List<String> counted(String above, List<CallTree.Node> nodes) {
        List<String> paths = new ArrayList<>();
        for (CallTree.Node node : nodes) {
            if (node.calls() > 0) {
                paths.add(above + node.name());
            }
            paths.addAll(counted(above + node.name() + "/", node.children()));
        }
        return paths;
    }
}
