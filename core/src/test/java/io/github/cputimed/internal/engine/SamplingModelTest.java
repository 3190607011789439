package io.github.cputimed.internal.engine;

import static io.github.cputimed.internal.engine.ModelThread.MICROSECOND;
import static io.github.cputimed.internal.engine.ModelThread.MILLISECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.tracking.TimedCode;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the engine says of a model thread, against the truth. */
class SamplingModelTest {
    private static final String ROUTE = "route";
    private static final int REQUESTS = 20_000;
    private static final long BUSY = 200 * MICROSECOND;
    private static final long QUIET = 200 * MILLISECOND;

    private ModelThread model = new ModelThread(1, setup -> {});

    @AfterEach
    void stop() {
        model.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void randomTreesOnABusyRouteAreExactWhereTheyMustBeAndCloseElsewhere(int seed) {
        model = new ModelThread(seed, setup -> {});
        Random random = new Random(seed);
        Runnable tree = randomTree(random, "m", 0);
        busy(REQUESTS, i -> tree.run());

        long ofTheRoute = model.truth.get(ROUTE).cpu;
        model.truth.forEach((name, truth) -> {
            Totals totals = assertCountedExactly(name, truth);
            if (truth.cpu >= ofTheRoute / 20) {
                assertThat(totals.total(Quantity.CPU)).as(name).isCloseTo(truth.cpu, withinPercentage(5));
                assertThat(totals.total(Quantity.ALLOCATION)).as(name).isCloseTo(truth.allocated, withinPercentage(10));
            }
            if (truth.selfCpu >= ofTheRoute / 20) {
                assertThat(totals.selfCpu()).as(name).isCloseTo(truth.selfCpu, withinPercentage(5));
            }
        });
        assertThat(model.totals(ROUTE).total(Quantity.CPU)).isEqualTo(ofTheRoute);
        assertThat(model.totals(ROUTE).total(Quantity.ALLOCATION)).isEqualTo(model.truth.get(ROUTE).allocated);
        // After a long wait the route is quiet, and is read in full for a while.
        assertThat(model.totals(ROUTE).sampled()).isBetween(50L, REQUESTS / 10L);
        assertThat(model.truth.keySet().stream()
                        .mapToLong(name -> model.totals(name).selfCpu())
                        .sum())
                .isEqualTo(ofTheRoute);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "2, true", "3, false", "4, false"})
    void randomTreesAreExactWhereTheyAreRareOrSamplingIsOff(int seed, boolean sampling) {
        model = new ModelThread(seed, setup -> setup.sampling = sampling);
        Runnable tree = randomTree(new Random(seed), "m", 0);
        IntStream.range(0, 5_000).forEach(i -> model.request(ROUTE, sampling ? QUIET : BUSY, tree));

        model.truth.keySet().forEach(this::assertExact);
    }

    @Test
    void aRequestOutsideTheSampleThatOnlyComputesTakesTwoReadingsAndNoWaitCounters() {
        busy(REQUESTS, i -> List.of("a", "b", "c").forEach(name -> model.call(name, 40 * MICROSECOND)));

        assertThat(model.cpuReadings).isBetween(2 * REQUESTS, 21 * REQUESTS / 10);
        assertThat(model.counterReadings).isBetween(1, REQUESTS / 50);
        assertThat(model.totals("a").sampled(Quantity.CPU)).isBetween(1L, REQUESTS / 50L);
        assertThat(model.totals(ROUTE).sampled(Quantity.CPU)).isEqualTo(Usage.ABSENT);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 10, 64, 128, 3_000})
    void aLoadThatRepeatsInAPatternAndARareHeavyCallAreNeitherMissedNorMultiplied(int period) {
        busy(REQUESTS, i -> {
            model.call("common", 100 * MICROSECOND);
            model.call("heavy", i % period == 0 ? period * 27L * MICROSECOND : 2 * MICROSECOND);
        });

        assertThat(model.totals("heavy").selfCpu()).isCloseTo(model.truth.get("heavy").selfCpu, withinPercentage(1));
    }

    @ParameterizedTest
    @CsvSource({
        "2000, 1",
        "60000, 1",
        "60000, 100",
        "900000, 3000",
        "5000000, 3000",
        "2000000000, 7000",
        "60000000000, 7000"
    })
    void noWaitBecomesCpuTime(long wait, int oneIn) {
        busy(REQUESTS, i -> {
            model.call("before", 50 * MICROSECOND);
            model.call("waits", () -> {
                model.compute(2 * MICROSECOND);
                model.park(i % oneIn == 1 % oneIn ? wait : 0);
            });
        });

        assertThat(model.totals("waits").selfCpu()).isCloseTo(REQUESTS * 2 * MICROSECOND, withinPercentage(1));
    }

    @Test
    void aMethodThatTurnsFromComputingToWaitingForAsLongIsSoonRead() {
        busy(REQUESTS, i -> model.call("either", 200 * MICROSECOND));
        model.reset();
        IntStream.range(0, REQUESTS)
                .forEach(i ->
                        model.request(ROUTE, BUSY, () -> model.call("either", () -> model.awaitIo(200 * MICROSECOND))));

        assertThat(model.totals("either").selfCpu()).isLessThan(model.truth.get("either").wall / 20);
        assertThat(model.totals(ROUTE).total(Quantity.CPU)).isZero();
    }

    @Test
    void shortWaitsOutsideTheSampleHaveTheReasonsOfThoseInside() {
        busy(REQUESTS, i -> model.call("query", () -> model.awaitIo(300 * MICROSECOND)));

        assertThat(model.totals("query").total(Quantity.WAIT_IO))
                .isCloseTo(model.truth.get("query").wall, withinPercentage(3));
    }

    @Test
    void aSlowCallOutsideTheSampleSaysWhereItsTimeWentAndWhy() {
        model = new ModelThread(1, setup -> setup.slow = Duration.ofMillis(500));
        busy(REQUESTS, i -> {
            model.call("render", 100 * MICROSECOND);
            model.call("query", () -> model.awaitIo(i % 4_000 == 3_999 ? 2_000 * MILLISECOND : 0));
        });

        assertThat(model.books.engine.slowCalls().latest()).hasSize(5).allSatisfy(slow -> {
            assertThat(slow.costliest()).isEqualTo("query");
            assertThat(slow.usage().get(Quantity.CPU)).isEqualTo(100 * MICROSECOND);
            assertThat(slow.usage().get(Quantity.WAIT_IO)).isCloseTo(2_000 * MILLISECOND, withinPercentage(1));
        });
    }

    @Test
    void whatIsSeldomCalledOrWasAskedForIsExactOnABusyRouteAndThereAtOnce() {
        model.books.series("asked").timer().wanted(true);
        busy(REQUESTS, i -> {
            model.call("common", 100 * MICROSECOND);
            long before = model.books.totals("asked").calls();
            model.call("asked", () -> model.call("inside", (20 + i % 7) * MICROSECOND));
            assertThat(model.books.totals("asked").calls()).isEqualTo(before + 1);
            if (i == REQUESTS - 1) {
                model.call("seldom", 7 * MICROSECOND);
            }
        });

        assertExact("seldom");
        assertExact("asked");
    }

    @Test
    void aQuietRouteAndACaptureAreExactBesideABusyRoute() {
        busy(REQUESTS, i -> model.call("shared", 100 * MICROSECOND));
        model.reset();

        IntStream.range(0, 20).forEach(i -> model.request("quiet", BUSY, () -> model.call("shared", 90 * MICROSECOND)));
        Runnable captured = () -> model.request(ROUTE, BUSY, () -> model.call("shared", 80 * MICROSECOND));
        assertThat(model.books.engine.capture(TimedCode.RUN, captured)).hasSize(1);

        model.truth.keySet().forEach(this::assertExact);
    }

    @Test
    void aRouteIsExactAgainSoonAfterItsLoadHasGone() {
        busy(REQUESTS, i -> model.call("a", 100 * MICROSECOND));
        model.reset();

        model.request(ROUTE, 2_000 * MILLISECOND, () -> model.call("a", 100 * MICROSECOND));

        assertExact("a");
    }

    @Test
    void aLongJobIsSampledInRunsAndItsCallsAreThereForAReaderMeanwhile() {
        model.request("job", QUIET, () -> {
            IntStream.range(0, 200_000).forEach(i -> model.call("item", 20 * MICROSECOND));
            assertThat(model.totals("item").calls()).isEqualTo(200_000);
        });

        assertThat(model.totals("item").sampled()).isBetween(8_000L, 14_000L);
        assertThat(model.totals("job").total(Quantity.CPU)).isEqualTo(model.truth.get("job").cpu);
    }

    @ParameterizedTest
    @CsvSource({"4000, 128", "200, 512"})
    void theSampleIsASmallerShareWhereRequestsAreVeryMany(long microsBetween, int oneIn) {
        Runnable work = () -> model.call("a", 40 * MICROSECOND);
        IntStream.range(0, 30_000).forEach(i -> model.request(ROUTE, microsBetween * MICROSECOND, work));
        model.reset();
        IntStream.range(0, 60_000).forEach(i -> model.request(ROUTE, microsBetween * MICROSECOND, work));

        assertThat(model.totals("a").sampled()).isCloseTo(60_000L / oneIn, withinPercentage(30));
    }

    @Test
    void aRequestOfTheSampleWaitsForTheReplayLikeAnyOther() {
        AtomicInteger recorded = new AtomicInteger();
        model = new ModelThread(1, setup -> setup.sinks = (id, tags) -> (entry, outcome) -> recorded.incrementAndGet());
        busy(0, i -> model.call("a", 10 * MICROSECOND));
        model.request(ROUTE, 501 * MILLISECOND, () -> {});
        recorded.set(0);

        IntStream.range(0, 2_000).forEach(i -> model.request(ROUTE, BUSY, () -> model.call("a", 10 * MICROSECOND)));

        assertThat(recorded).hasValue(0);
        assertThat(model.totals("a").sampled()).isPositive();
        assertThat(recorded).hasValue(4_000);
    }

    /** Runs requests on a route that is busy already. */
    private void busy(int requests, IntConsumer work) {
        IntStream.range(0, 12_000).forEach(i -> model.request(ROUTE, BUSY, () -> work.accept(i % 1_000)));
        model.reset();
        IntStream.range(0, requests).forEach(i -> model.request(ROUTE, BUSY, () -> work.accept(i)));
    }

    /** Each method has its own usual cost, callees and chance to wait. Waits last from 1 µs to a minute, the long ones seldom. */
    private Runnable randomTree(Random random, String name, int depth) {
        long usual = (long) (2 * MICROSECOND * Math.pow(60, random.nextDouble()));
        int waitsOneIn = (int) Math.pow(300, random.nextDouble());
        List<Runnable> callees = IntStream.range(0, depth > 1 ? 0 : 2 + random.nextInt(2))
                .mapToObj(i -> randomTree(random, name + i, depth + 1))
                .toList();
        return () -> model.call(name, () -> {
            model.compute(MICROSECOND + (long) (usual * -Math.log(random.nextDouble())));
            callees.stream().filter(callee -> random.nextInt(4) > 0).forEach(Runnable::run);
            if (random.nextInt(waitsOneIn) == 0) {
                model.park(
                        (long) (MICROSECOND * Math.pow(random.nextInt(20_000) == 0 ? 6e7 : 1e3, random.nextDouble())));
            }
        });
    }

    private Totals assertCountedExactly(String name, ModelThread.Truth truth) {
        Totals totals = model.totals(name);
        assertThat(List.of(totals.calls(), totals.cpu().count(), totals.wall().total()))
                .as(name)
                .containsExactly(truth.calls, truth.calls, truth.wall);
        return totals;
    }

    private void assertExact(String name) {
        ModelThread.Truth truth = model.truth.get(name);
        Totals totals = assertCountedExactly(name, truth);
        assertThat(List.of(
                        totals.total(Quantity.CPU),
                        totals.selfCpu(),
                        totals.total(Quantity.ALLOCATION),
                        totals.sampled()))
                .as(name)
                .containsExactly(truth.cpu, truth.selfCpu, truth.allocated, Usage.ABSENT);
    }
}
