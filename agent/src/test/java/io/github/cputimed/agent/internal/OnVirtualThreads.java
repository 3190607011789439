package io.github.cputimed.agent.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.CpuTimer;
import io.github.cputimed.CpuTimes;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Runs only in the JVM that {@link VirtualThreadsIT} starts with the agent. */
class OnVirtualThreads {

    private static final int THREADS = 1000;
    private static final int PARKS = 5;
    private static final int STEPS = 250_000;

    private final Map<String, LongAdder> cpu = new ConcurrentHashMap<>();
    private final Profiler profiler = Profiler.builder()
            .collector((name, times) -> cpu.computeIfAbsent(name, key -> new LongAdder())
                    .add(times.cpu().orElseThrow().toNanos()))
            .build();

    @Test
    void computingThreadsReadTheirTrueCpuAndSleepingOnesNextToNone() throws InterruptedException {
        mix(200);
        cpu.clear();

        double truth = trueNanosPerPiece();
        mix(THREADS);
        truth = (truth + trueNanosPerPiece()) / 2 * THREADS * PARKS;

        double computing = cpu.get("computing").sum() / truth;
        double sleeping = cpu.get("sleeping").sum() / truth;
        System.out.printf(
                "Of the true CPU time, computing threads read %.3f and sleeping ones %.3f%n", computing, sleeping);
        assertThat(computing).isBetween(0.9, 1.1);
        assertThat(sleeping).isLessThan(0.06);
    }

    @Test
    void aStopwatchAndAllocationSurviveParkingBesideBusyNeighbours() throws Exception {
        ExecutorService threads = Threads.virtual();
        AtomicReference<byte[]> garbage = new AtomicReference<>();
        IntStream.range(0, 100).forEach(i -> threads.execute(() -> park(() -> garbage.set(new byte[1_000_000]))));

        CpuTimes times = threads.submit(() -> {
                    CpuTimer timer = CpuTimer.ofThread(Clocks.system());
                    CpuClock clock = Clocks.system().thread();
                    List<byte[]> kept = new ArrayList<>();
                    Runnable allocate = () -> kept.add(new byte[200_000]);
                    long before = clock.allocatedBytes();
                    park(allocate);
                    assertThat(clock.allocatedBytes() - before).isBetween(1_000_000L, 1_500_000L);
                    Burn.sleepMillis(500);
                    return timer.elapsed();
                })
                .get();

        assertThat(times.cpuShare().orElseThrow()).isPositive().isLessThan(0.4);
    }

    @Test
    void tasksOnVirtualThreadsCountForTheCallThatJoinsThem() {
        Executor threads = profiler.wrap(Threads.virtual());
        Runnable fanOut = () -> IntStream.range(0, 100)
                .mapToObj(i -> CompletableFuture.runAsync(() -> park(() -> Burn.steps(STEPS)), threads))
                .toList()
                .forEach(CompletableFuture::join);
        profiler.run("warm-up", fanOut);

        long before = carriersCpuNanos();
        profiler.run("fan-out", fanOut);
        double truth = (double) (carriersCpuNanos() - before);

        assertThat(truth).isPositive();
        assertThat(cpu.get("fan-out").doubleValue()).isCloseTo(truth, withinPercentage(20));
    }

    @Test
    void aMillionShortLivedThreadsLeaveTheHeapFlat() throws InterruptedException {
        shortLived(10);
        long before = Burn.liveHeapBytes();

        shortLived(1000);

        long growth = Burn.liveHeapBytes() - before;
        System.out.println("Heap growth over a million virtual threads: " + growth + " bytes");
        assertThat(growth).isLessThan(2_000_000);
        assertThat(profiler.table()).containsPattern("short +1010000 ");
    }

    private void shortLived(int thousands) throws InterruptedException {
        for (int batch = 0; batch < thousands; batch++) {
            runAll(1000, index -> profiler.run("short", () -> {}));
        }
    }

    private void mix(int each) throws InterruptedException {
        runAll(2 * each, index -> {
            if (index % 2 == 0) {
                profiler.run("computing", () -> park(() -> Burn.steps(STEPS)));
            } else {
                profiler.run("sleeping", () -> park(() -> {}));
            }
        });
    }

    private static void runAll(int count, IntConsumer work) throws InterruptedException {
        ExecutorService threads = Threads.virtual();
        IntStream.range(0, count).forEach(index -> threads.execute(() -> work.accept(index)));
        threads.shutdown();
        assertThat(threads.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    }

    private static void park(Runnable between) {
        for (int i = 0; i < PARKS; i++) {
            between.run();
            Burn.sleepMillis(2);
        }
    }

    /** The truth about the very run that is timed, whose code may be slower than it is once the compiler has caught up. */
    private static long carriersCpuNanos() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getClass().getSimpleName().equals("CarrierThread"))
                .mapToLong(carrier -> ManagementFactory.getThreadMXBean().getThreadCpuTime(carrier.getId()))
                .sum();
    }

    /** The same work, untimed and in bulk, on as many platform threads as there are carriers. */
    private static double trueNanosPerPiece() {
        ThreadMXBean jdk = ManagementFactory.getThreadMXBean();
        int threads = Runtime.getRuntime().availableProcessors();
        LongAdder total = new LongAdder();
        Threads.inParallel(threads, index -> {
            long start = jdk.getCurrentThreadCpuTime();
            IntStream.range(0, 500).forEach(i -> Burn.steps(STEPS));
            total.add(jdk.getCurrentThreadCpuTime() - start);
        });
        return total.doubleValue() / (500 * threads);
    }
}
