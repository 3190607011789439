package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Threads;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadStateTest {
    private final Books books = new Books();

    @Test
    void aCollectionKeepsAnIdleThreadsState() {
        books.call("a", 5);
        System.gc();
        books.call("a", 7);

        assertThat(books.engine.inspector().coveredCpu()).containsEntry(Thread.currentThread(), 12L);
    }

    @Test
    void threadsThatHaveEndedAreForgottenWithNoWatcher() {
        IntStream.range(0, 1_000).forEach(i -> Threads.onAnother(() -> books.call("a", 1)));

        assertThat(books.engine.inspector().coveredCpu()).hasSizeBetween(1, 300);
        assertThat(books.totals("a").calls()).isEqualTo(1_000);
    }

    @Test
    void aSectionThatNobodyCanCloseAnyMoreStopsTakingInLaterCalls() {
        Profiler profiler = Profiler.builder().clocks(books.clocks).build();
        leakASection(profiler);
        System.gc();
        profiler.run("later", () -> books.compute(1));

        assertThat(profiler.tree().roots()).extracting(CallTree.Node::name).contains("later");
    }

    private static void leakASection(Profiler profiler) {
        var unused = profiler.section("leaked");
    }
}
