package io.github.cputimed.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.github.cputimed.clock.ManualClocks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class BenchTest {

    private final ManualClocks clocks = new ManualClocks();

    private Bench manual(Bench bench) {
        return bench.withClocks(clocks).withWarmUp(Duration.ZERO);
    }

    private Object compute(long nanos) {
        clocks.compute(Duration.ofNanos(nanos));
        return clocks;
    }

    @Test
    void statisticsDescribeTheSamplesAndLeaveOutTheSetUp() {
        Iterator<Integer> costs = List.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 55).iterator();

        Measurement result = manual(Bench.samples(10)).measure(Candidate.of("a", () -> compute(1_000_000), input -> {
            clocks.idle(Duration.ofNanos(500));
            clocks.allocate(24);
            return compute(1000L * costs.next());
        }));

        Measurement.Statistics cpu = result.cpu().orElseThrow();
        assertThat(List.of(cpu.minNanos(), cpu.maxNanos(), cpu.meanNanos(), cpu.medianNanos(), cpu.trimmedMeanNanos()))
                .containsExactly(1000.0, 55_000.0, 10_000.0, 5500.0, 5500.0);
        assertThat(cpu.deviationNanos().orElseThrow()).isCloseTo(16_020.8, within(0.1));
        assertThat(result.wall().medianNanos()).isEqualTo(6000);
        assertThat(result.allocatedBytes()).hasValue(24);
    }

    @Test
    void shortCodeIsBatchedToAHundredTimesTheResolution() {
        Measurement result = manual(Bench.samples(5)).measure(Candidate.of("a", () -> compute(1)));

        assertThat(result.runs()).isGreaterThanOrEqualTo(500);
        assertThat(result.wall().meanNanos()).isEqualTo(1);
    }

    @Test
    void theWarmUpIsNotSampledAndTheBudgetEndsTheRun() {
        AtomicInteger runs = new AtomicInteger();

        Measurement result = manual(Bench.budget(Duration.ofNanos(20_000)))
                .withWarmUp(Duration.ofNanos(15_000))
                .measure(Candidate.of("a", () -> compute(runs.incrementAndGet() <= 3 ? 5000 : 1000)));

        assertThat(result.samples()).isEqualTo(20);
        assertThat(result.wall().maxNanos()).isEqualTo(1000);
    }

    @Test
    void candidatesRunInTurnsAndShareATable() {
        StringBuilder order = new StringBuilder();

        List<Measurement> results = manual(Bench.samples(3))
                .compare(
                        Candidate.of("fast", () -> List.of(order.append('f'), compute(1000))),
                        Candidate.of("slow", () -> List.of(order.append('s'), compute(2500))));

        assertThat(order).hasToString("fsfsfs");
        assertThat(Measurement.table(results)).containsPattern("slow, CPU +2.5 µs +2.5 ");
    }

    @Test
    void codeThatThrowsStopsTheRunAndIsNamedWithItsIteration() {
        AtomicInteger runs = new AtomicInteger();
        IOException failure = new IOException("full");

        assertThatIllegalStateException()
                .isThrownBy(() -> manual(Bench.samples(5)).measure(Candidate.of("write", () -> {
                    if (runs.incrementAndGet() == 37) {
                        throw failure;
                    }
                    return compute(1);
                })))
                .withMessageContaining("'write' failed in iteration 37")
                .withCause(failure);
    }

    @Test
    void badSettingsAreNamed() {
        assertThatIllegalArgumentException().isThrownBy(() -> Bench.samples(0)).withMessageContaining("not 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Bench.budget(Duration.ZERO))
                .withMessageContaining("budget");
    }

    @Test
    void aBusyWaitNeverEndsEarly() {
        long start = System.nanoTime();
        BusyWait.delay(Duration.ofNanos(300_000));

        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(300_000);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void residentMemoryRisesWithMemoryThatIsTouched() {
        long before = ProcessMemory.read().resident().orElseThrow();
        ByteBuffer touched = ByteBuffer.allocateDirect(100 << 20);
        ProcessMemory after = ProcessMemory.read();

        assertThat(after.resident().orElseThrow() - before).isGreaterThan(touched.capacity() / 2);
        assertThat(after.peakResident().orElseThrow())
                .isGreaterThanOrEqualTo(after.resident().orElseThrow());
    }
}
