package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.internal.reading.CostProfile;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.shared.SharedCall;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A busy thread guesses, checks afterwards and records in batches. Its figures must be those of one that reads. */
class BusyThreadTest {
    private static final long MICROSECOND = 1_000;

    private final AtomicInteger readings = new AtomicInteger();
    private final ManualClocks manual = new ManualClocks();
    private final Books books = new Books(setup -> {
        setup.window = Duration.ofNanos(5 * MICROSECOND);
        setup.clocks = counting();
    });

    private final CostProfile ofRequests = new CostProfile();

    @AfterEach
    void stop() {
        books.engine.endBatches();
    }

    @Test
    void aRequestThatOnlyComputesTakesTwoReadingsAndItsFiguresAreExact() {
        Runnable work = () -> {
            call("a", 80, 0);
            call("b", 40, 0);
        };
        becomeBusy(work);

        readings.set(0);
        repeat(1_000, work);

        assertThat(readings.get()).isBetween(2_000, 2_300);
        assertFigures("a", 1_000, 80_000, 80_000);
        assertFigures("request", 1_000, 120_000, 120_000);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 10, 100, 1_000})
    void aShortWaitBetweenTwoComputingSiblingsStaysWithTheMethodThatWaited(int oneIn) {
        Random random = new Random(oneIn);
        AtomicInteger calls = new AtomicInteger();
        Runnable work = () -> {
            call("before", 20 + random.nextInt(200), 0);
            call("waits", 2, calls.incrementAndGet() % oneIn == 0 ? 60 : 0);
            call("after", 20 + random.nextInt(200), 0);
        };
        becomeBusy(work);

        calls.set(0);
        repeat(5_000, work);

        books.engine.flush();
        assertThat(offTheCpu("waits")).isCloseTo(5_000L / oneIn * 60 * MICROSECOND, withinPercentage(5));
        assertThat(offTheCpu("before") + offTheCpu("after")).isLessThan(5_000L / oneIn * 3 * MICROSECOND);
        assertThat(offTheCpu("request")).isEqualTo(5_000L / oneIn * 60 * MICROSECOND);
    }

    @Test
    void aWaitThatHidesInAMethodsUsualTimeIsSoonFoundThere() {
        AtomicInteger calls = new AtomicInteger();
        AtomicBoolean waits = new AtomicBoolean();
        Runnable work = () -> {
            call("before", 100, 0);
            boolean now = waits.get() && calls.incrementAndGet() % 10 == 0;
            call("either", now ? 0 : 60, now ? 60 : 0);
            call("after", 100, 0);
        };
        becomeBusy(work);

        waits.set(true);
        repeat(5_000, work);

        books.engine.flush();
        assertThat(offTheCpu("either")).isCloseTo(500 * 60 * MICROSECOND, withinPercentage(2));
    }

    @Test
    void anyNestingKeepsCountsExactAndSelfTimesAddUpToTheRoot() {
        Random random = new Random(7);
        long[] made = new long[2];
        Runnable work = () -> nest(random, 0, made);
        becomeBusy(work);

        Arrays.fill(made, 0);
        repeat(2_000, work);

        books.engine.flush();
        List<Totals> all = books.engine.timers().all().stream()
                .map(timer -> books.totals(timer.timer().id().name()))
                .toList();
        assertThat(all.stream().mapToLong(Totals::calls).sum()).isEqualTo(made[0] + 2_000);
        assertThat(all.stream()
                        .mapToLong(totals -> Math.max(0, totals.selfCpu()))
                        .sum())
                .isCloseTo(made[1], withinPercentage(0.5));
        assertThat(books.totals("request").total(Quantity.CPU)).isCloseTo(made[1], withinPercentage(0.5));
    }

    @Test
    void whatWasAskedForIsThereAtOnceAndTheRestForAnyReaderEvenInTheMiddleOfARequest() {
        books.series("asked").timer().wanted(true);
        becomeBusy(() -> call("a", 50, 0));

        repeat(1, () -> {
            call("asked", 10, 0);
            assertThat(books.totals("asked").calls()).isOne();
            call("a", 50, 0);
            call("a", 50, 0);
            CompletableFuture.runAsync(books.engine::flush).join();
            assertThat(books.totals("a").calls()).isEqualTo(2);
        });
    }

    @Test
    void aThreadThatIsNotBusyRecordsAtOnceWhateverTheOthersDo() {
        becomeBusy(() -> call("a", 50, 0));

        manual.idle(Duration.ofSeconds(1));
        call("a", 50, 0);

        assertThat(books.totals("a").calls()).isOne();
    }

    private void nest(Random random, int depth, long[] made) {
        for (int callees = depth > 2 ? 0 : random.nextInt(4); callees > 0; callees--) {
            auto("m" + depth + random.nextInt(2), () -> {
                int cpu = 6 + random.nextInt(60);
                spend(cpu, random.nextInt(40) == 0 ? 30 + random.nextInt(300) : 0);
                made[0]++;
                made[1] += cpu * MICROSECOND;
                nest(random, depth + 1, made);
            });
        }
    }

    private void becomeBusy(Runnable work) {
        for (int i = 0; i < 10; i++) {
            repeat(300, work);
            books.engine.tick();
        }
        books.engine.reset();
    }

    private void repeat(int requests, Runnable work) {
        CallTracker tracker = books.engine.tracker();
        Series route = books.series("request");
        route.timer().wanted(false);
        for (int i = 0; i < requests; i++) {
            manual.idle(Duration.ofMillis(2));
            SharedCall request = tracker.openUnnamed(null, ofRequests);
            request.naming().name(route);
            tracker.workFor(request, Turn.Kind.OWN, TimedCode.RUN, work);
            tracker.finish(request, Outcome.SUCCESS);
        }
    }

    private void call(String name, long cpu, long wait) {
        auto(name, () -> spend(cpu, wait));
    }

    private void auto(String name, Runnable body) {
        books.series(name).timer().wanted(false);
        books.call(name, body);
    }

    private void spend(long cpu, long wait) {
        manual.compute(Duration.ofNanos(cpu * MICROSECOND));
        manual.idle(Duration.ofNanos(wait * MICROSECOND));
    }

    private long offTheCpu(String name) {
        return books.totals(name).wall().total() - books.totals(name).total(Quantity.CPU);
    }

    private void assertFigures(String name, long calls, long cpu, long wall) {
        books.engine.flush();
        Totals totals = books.totals(name);
        assertThat(List.of(
                        totals.calls(),
                        totals.total(Quantity.CPU),
                        totals.wall().total()))
                .containsExactly(calls, cpu * MICROSECOND, wall * MICROSECOND);
    }

    /** The manual clocks, with a count of the CPU clock's readings. */
    private Clocks counting() {
        return watched(
                Clocks.class,
                manual,
                (method, result) -> method.equals("thread")
                        ? watched(CpuClock.class, (CpuClock) result, (inner, reading) -> {
                            readings.addAndGet(inner.equals("cpuNanos") ? 1 : 0);
                            return reading;
                        })
                        : result);
    }

    private static <T> T watched(Class<T> type, T target, BiFunction<String, Object, Object> after) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> after.apply(method.getName(), method.invoke(target, arguments))));
    }
}
