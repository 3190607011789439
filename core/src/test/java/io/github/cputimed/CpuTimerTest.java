package io.github.cputimed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class CpuTimerTest {

    private final ManualClocks clocks = new ManualClocks();

    @Test
    void anySequenceOfActionsAgreesWithASimpleModel() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            CpuTimer timer = CpuTimer.ofThread(clocks);
            CpuTimes model = CpuTimes.ofNanos(0, 0, 0);
            boolean running = true;
            for (int step = 0; step < 60; step++) {
                switch (random.nextInt(8)) {
                    case 0 -> {
                        timer.start();
                        model = CpuTimes.ofNanos(0, 0, 0);
                        running = true;
                    }
                    case 1 -> {
                        timer.stop();
                        running = false;
                    }
                    case 2 -> {
                        timer.resume();
                        running = true;
                    }
                    case 3 -> {
                        CpuTimer original = timer;
                        timer = timer.copy();
                        original.start();
                    }
                    case 4 -> {
                        try (Pause outer = timer.pause()) {
                            timer.pause().close();
                            work(random);
                        }
                    }
                    default -> {
                        CpuTimes work = work(random);
                        model = running ? model.plus(work) : model;
                    }
                }
                assertThat(timer.elapsed()).as("seed %d, step %d", seed, step).isEqualTo(model);
                assertThat(timer.isStopped()).isEqualTo(!running);
            }
        }
    }

    @Test
    void deadlinesLookAtTheirOwnClock() {
        CpuTimer timer = CpuTimer.ofThread(clocks);
        clocks.compute(Duration.ofSeconds(19));
        clocks.idle(Duration.ofSeconds(5));

        assertThat(timer.hasReachedWall(Duration.ofSeconds(20))).isTrue();
        assertThat(timer.hasReachedCpu(Duration.ofSeconds(20))).isFalse();
        clocks.compute(Duration.ofSeconds(1));
        assertThat(timer.hasReachedCpu(Duration.ofSeconds(20))).isTrue();
    }

    @Test
    void aProcessTimerSeesOtherThreadsAndAThreadTimerDoesNot() {
        CpuTimer process = CpuTimer.ofProcess();
        CpuTimer thread = CpuTimer.ofThread();

        Threads.inParallel(2, index -> Burn.cpuMillis(100));

        assertThat(process.elapsed().cpu().orElseThrow()).isGreaterThanOrEqualTo(Duration.ofMillis(190));
        assertThat(process.elapsed().user()).isPresent();
        assertThat(thread.elapsed().cpu().orElseThrow()).isLessThan(Duration.ofMillis(90));
    }

    @Test
    void fromAnotherThreadATimerStillMeasuresItsOwn() {
        CpuTimer timer = CpuTimer.ofThread();
        Burn.cpuMillis(50);

        Threads.onAnother(() -> {
            Burn.cpuMillis(150);
            assertThat(timer.elapsed().cpu().orElseThrow()).isBetween(Duration.ofMillis(50), Duration.ofMillis(140));
            assertThat(timer.elapsed().user()).isEmpty();
            assertThat(timer.whyMissing().orElseThrow()).contains("only on that thread");
        });
    }

    @Test
    void theTimerOfAThreadThatHasEndedSaysSo() throws InterruptedException {
        AtomicReference<CpuTimer> timer = new AtomicReference<>();
        Thread thread = new Thread(() -> timer.set(CpuTimer.ofThread()));
        thread.start();
        thread.join();

        await().until(() -> timer.get().elapsed().cpu().isEmpty());
        assertThatIllegalStateException()
                .isThrownBy(() -> timer.get().hasReachedCpu(Duration.ZERO))
                .withMessageContaining("has ended");
    }

    private CpuTimes work(Random random) {
        long user = random.nextInt(1000);
        long system = random.nextInt(1000);
        long idle = random.nextInt(1000);
        clocks.compute(Duration.ofNanos(user));
        clocks.computeInKernel(Duration.ofNanos(system));
        clocks.idle(Duration.ofNanos(idle));
        return CpuTimes.ofNanos(user + system + idle, user, system);
    }
}
