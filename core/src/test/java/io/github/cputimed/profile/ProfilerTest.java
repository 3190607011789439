package io.github.cputimed.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cputimed.Pause;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProfilerTest {

    private final ManualClocks clocks = new ManualClocks();
    private final List<String> closed = new CopyOnWriteArrayList<>();
    private final StringBuilder printed = new StringBuilder();
    private final Profiler profiler = Profiler.builder()
            .clocks(clocks)
            .collector((name, times) -> closed.add(
                    name + " " + times.format(3, "%w %t").replace("0.", "").replaceAll("\\b0+(?=\\d)", "")))
            .output(printed::append)
            .build();

    private void compute(long millis) {
        clocks.compute(Duration.ofMillis(millis));
    }

    @Test
    void theTablePutsChildrenUnderParents() {
        for (int millis : new int[] {10, 20, 60}) {
            try (Section parse = profiler.section("parse")) {
                clocks.idle(Duration.ofMillis(5));
                profiler.run("lex\n", () -> compute(millis));
            }
        }

        profiler.print();

        assertThat(printed).hasToString("""
                Name    Calls    Wall   Mean  Median    Min    Max  Std dev    CPU  Self CPU  Allocated
                parse       3  105 ms  35 ms   25 ms  15 ms  65 ms  26.5 ms  90 ms      0 ns        0 B
                  lex       3   90 ms  30 ms   20 ms  10 ms  60 ms  26.5 ms  90 ms     90 ms        0 B
                """);
    }

    @Test
    void sectionsAddUpAcrossThreadsUntilAReset() {
        Threads.inParallel(4, thread -> IntStream.range(0, 500).forEach(i -> profiler.run("a", () -> compute(1))));

        assertThat(profiler.table()).containsPattern("a +2000 .* 2 s +2 s +0 B");
        profiler.reset();
        assertThat(profiler.table().lines()).hasSize(1);
    }

    @Test
    void lapsCutASectionIntoStepsAndAPauseLeavesOutBoth() {
        try (Section outer = profiler.section("outer");
                Section job = profiler.section("job")) {
            job.next("read");
            compute(1);
            job.next("write");
            compute(2);
            try (Pause island = job.pause()) {
                compute(100);
            }
        }

        assertThat(closed).containsExactly("read 1 1", "write 2 2", "job 3 3", "outer 103 103");
    }

    @Test
    void aLambdasResultAndExceptionPassThrough() {
        RuntimeException failure = new IllegalStateException();

        assertThat(profiler.get("a", () -> 42)).isEqualTo(42);
        assertThatThrownBy(() -> profiler.run("a", () -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(closed).hasSize(2);
    }

    @Test
    void recursionFoldsIntoTheOutermostSection() {
        descend(100);

        assertThat(closed).containsExactly("descend 101 101");
    }

    private void descend(int levels) {
        try (Section section = profiler.section("descend")) {
            compute(1);
            if (levels > 0) {
                descend(levels - 1);
            }
        }
    }

    @Test
    void aSectionThatWasNeverClosedDoesNotSwallowLaterOnesOfItsName() {
        Section leaked = profiler.section("a");
        compute(500);

        for (int i = 0; i < 2; i++) {
            try (Section section = profiler.section("a")) {
                compute(7);
            }
        }

        assertThat(closed).containsExactly("a 7 7", "a 7 7");
        leaked.close();
        assertThat(closed).endsWith("a 500 500");
    }

    @Test
    void leakedSectionsAreNotKeptAndLaterOnesStayExact() {
        Section root = profiler.section("root");
        long before = Burn.liveHeapBytes();

        for (int i = 0; i < 50_000; i++) {
            profiler.section("leak" + i % 200);
        }

        assertThat(Burn.liveHeapBytes() - before).isLessThan(4_000_000);
        profiler.run("later", () -> compute(3));
        root.close();
        assertThat(closed).startsWith("later 3 3").endsWith("root 3 3");
    }

    @Test
    void aSectionClosedInsideALaterLambdaEndsThereAndTheLambdaRunsOn() {
        Section section = profiler.section("early");
        profiler.run("late", () -> {
            compute(1);
            section.close();
            compute(10);
        });

        assertThat(closed).containsExactly("early 1 1", "late 11 11");
    }

    @Test
    void aSectionClosedOnAnotherThreadHasWallTimeOnly() {
        Section section = profiler.section("a");
        compute(5);

        Threads.onAnother(section::close);
        profiler.run("b", () -> compute(1));

        assertThat(closed).containsExactly("a 5 n/a", "b 1 1");
        assertThat(profiler.table()).contains("\nb ");
    }

    @Test
    void switchedOffItRecordsNothingAndAllocatesNothing() {
        profiler.setEnabled(false);
        CpuClock thread = Clocks.system().thread();
        profiler.section("a").close();
        long before = thread.allocatedBytes();

        for (int i = 0; i < 10_000; i++) {
            profiler.section("a").close();
        }

        assertThat(thread.allocatedBytes() - before).isLessThan(10_000);
        assertThat(closed).isEmpty();
    }

    @Test
    void namesWithoutEndFoldIntoOther() {
        for (int i = 0; i < 10_050; i++) {
            profiler.section("name" + i).close();
        }

        assertThat(profiler.table()).containsPattern("\nother +50 ");
    }
}
