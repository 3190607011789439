package io.github.cputimed.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.calls.LateName;
import io.github.cputimed.internal.calls.Part;
import io.github.cputimed.internal.log.HeldConnection;
import io.github.cputimed.internal.log.Log;
import io.github.cputimed.internal.log.SamplePolicy;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.replay.FinishedCall;
import io.github.cputimed.internal.replay.Replay;
import io.github.cputimed.internal.replay.ReplayContext;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Trouble;
import io.github.cputimed.internal.tree.TreeNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Literal logs, and the calls that they give. Times are microseconds. Each call reads "name wall CPU self-CPU bytes". */
class ReplayTest {
    private static final int READ = Log.READ_AT_ITS_ENDS;
    private static final int FULL = Log.IN_FULL | READ;

    private final Books books = new Books();
    private final Log log = new Log(books.clocks.thread(), 0);
    private final Replay replay = new Replay(
            new ReplayContext(
                    TreeNode.root(books.engine.limits()),
                    Quantity.OF_WAITING,
                    new SamplePolicy(true, () -> 1),
                    books.engine.slowCalls(),
                    books.engine.repeats(),
                    books.engine.dearest(),
                    new Trouble()),
            log);

    private void start(long time) {
        log.addReading(Log.RESTART, 1_000 * time, 0, 0, null, 1_000 * time, 0, 0, 0);
    }

    private void begin(int index, String name, long time, int flags) {
        books.series(name).timer().wanted(false);
        log.add(Log.BEGIN | flags, index, books.series(name), 1_000 * time);
    }

    private void end(int index, long time) {
        log.add(Log.END, index, Outcome.SUCCESS, 1_000 * time);
    }

    private void reading(long time, long cpu, long bytes) {
        log.addReading(Log.READING, 1_000 * time, 1_000 * cpu, bytes, null, 1_000 * time, 0, 0, 0);
    }

    private List<String> calls() {
        replay.run();
        return taken();
    }

    private List<String> taken() {
        List<String> calls = new ArrayList<>();
        for (FinishedCall call = replay.take(); call != null; call = call.next) {
            if (call.isCall) {
                calls.add((call.isEstimate ? "~" : "")
                        + call.series().timer().id().name() + " " + call.wall / 1_000 + " "
                        + Math.round(call.total.get(Quantity.CPU) / 1e3) + " "
                        + Math.round(call.self.get(Quantity.CPU) / 1e3) + " "
                        + call.total.get(Quantity.ALLOCATION));
            }
        }
        return calls;
    }

    /** A route that computes for 30 µs and then calls the store for 400, read in full. */
    private void teach(String route, long cpuOfTheStore, long bytesOfTheStore) {
        for (int i = 0; i < 20; i++) {
            start(0);
            begin(0, route, 0, FULL);
            reading(30, 30, 100);
            begin(1, "store", 30, FULL);
            reading(430, cpuOfTheStore, bytesOfTheStore);
            end(1, 430);
            end(0, 430);
        }
        assertThat(calls()).hasSize(40);
    }

    private List<String> lightly(String route, long cpu, long bytes) {
        start(0);
        begin(0, route, 0, READ);
        begin(1, "store", 30, 0);
        end(1, 430);
        reading(430, cpu, bytes);
        end(0, 430);
        return calls();
    }

    @Test
    void aReadingAfterEachStepGivesEachCallItsOwn() {
        start(0);
        begin(0, "route", 0, FULL);
        reading(10, 10, 1);
        begin(1, "query", 10, FULL);
        reading(110, 5, 20);
        end(1, 110);
        reading(130, 20, 300);
        end(0, 130);

        assertThat(calls()).containsExactly("query 100 5 5 20", "route 130 35 30 321");
    }

    @Test
    void stepsThatNeverLeftTheCpuHaveTheirWallTime() {
        assertThat(lightly("route", 430, 4_300)).containsExactly("~store 400 400 400 4000", "route 430 430 30 4300");
    }

    @Test
    void oneMethodMayComputeForOneCallerAndWaitForAnother() {
        teach("local", 400, 100);
        teach("remote", 10, 900);

        assertThat(lightly("local", 430, 200)).containsExactly("~store 400 400 400 100", "local 430 430 30 200");
        assertThat(lightly("remote", 40, 2_000)).containsExactly("~store 400 10 10 1800", "remote 430 40 30 2000");
    }

    @Test
    void aMethodThatTurnsToWaitingNeverExceedsWhatWasMeasured() {
        teach("route", 400, 0);

        assertThat(lightly("route", 40, 0)).containsExactly("~store 400 12 12 0", "route 430 40 28 0");
    }

    @Test
    void aCallThatHasEndedWaitsForTheNextReadingOrForALookFromOutside() {
        start(0);
        begin(0, "job", 0, READ);
        begin(1, "item", 10, 0);
        end(1, 30);

        assertThat(calls()).isEmpty();
        replay.runUntil(50_000, 50_000, 0);
        assertThat(taken()).containsExactly("~item 20 20 20 0");

        reading(80, 80, 0);
        end(0, 80);
        assertThat(calls()).containsExactly("job 80 80 60 0");
    }

    @Test
    void aPausedPartStandsStillAndRecursionFolds() {
        start(0);
        begin(0, "route", 0, READ);
        begin(1, "filters", 0, 0);
        log.add(Log.PAUSE, 1, null, 10_000);
        begin(2, "walk", 10, 0);
        begin(3, "walk", 20, 0);
        end(3, 30);
        end(2, 40);
        log.add(Log.RESUME, 1, null, 50_000);
        reading(55, 55, 0);
        end(1, 55);
        end(0, 55);

        assertThat(calls()).containsExactly("~walk 30 30 20 0", "~filters 15 15 15 0", "route 55 55 10 0");
    }

    private LateName statement(String timer) {
        return new LateName(books.series("any statement")) {
            @Override
            public Series series() {
                return timer == null ? null : books.series(timer);
            }

            @Override
            public TimerId timer() {
                return series().timer().id();
            }

            @Override
            public int spelling() {
                return 0;
            }

            @Override
            public boolean joins(LateName outer) {
                return false;
            }
        };
    }

    @Test
    void aStatementIsNamedByTheReplayAndOneWithoutATimerIsItsCallersTime() {
        start(0);
        begin(0, "route", 0, READ);
        log.add(Log.BEGIN, 1, statement("SELECT pets"), 10_000);
        end(1, 30);
        log.add(Log.BEGIN, 1, statement(null), 30_000);
        end(1, 45);
        reading(50, 50, 0);
        end(0, 50);

        replay.run();

        assertThat(Stream.iterate(replay.take(), Objects::nonNull, entry -> entry.next))
                .filteredOn(entry -> entry.series() != null)
                .extracting(
                        entry -> entry.series().timer().id().name(),
                        entry -> entry.isCall,
                        entry -> entry.self.get(Quantity.CPU))
                .containsExactly(
                        tuple("SELECT pets", true, 20_000L),
                        tuple("route", false, 15_000L),
                        tuple("route", true, 15_000L));
    }

    @Test
    void aConnectionCountsForTheRouteForAsLongAsThatHasHadIt() {
        start(100);
        begin(0, "route", 100, READ);
        begin(1, "service", 110, 0);
        log.add(Log.GIVE_BACK, 0, new HeldConnection(30_000, 10_000, 150_000), 110_000);
        log.add(Log.GIVE_BACK, 0, new HeldConnection(160_000, 5_000, 160_000), 110_000);
        end(1, 170);
        reading(200, 100, 0);
        end(0, 200);

        replay.run();
        FinishedCall service = replay.take();

        assertThat(service.total.get(Quantity.CONNECTION_HELD)).isZero();
        assertThat(service.next.total.get(Quantity.CONNECTION_HELD)).isEqualTo(30_000 + 60_000);
        assertThat(service.next.total.get(Quantity.CONNECTION_IDLE)).isEqualTo(20_000 + 55_000);
    }

    @Test
    void ourOwnWorkIsInNoCallsCpuTime() {
        start(0);
        begin(0, "job", 0, FULL);
        reading(10, 10, 0);
        log.add(Log.OWN_WORK, 0, null, 10_000);
        replay.runUntil(40_000, 30_000, 0);
        start(60);
        reading(65, 5, 0);
        end(0, 65);

        assertThat(calls()).containsExactly("job 65 15 15 0");
    }

    @Test
    void aCallThatLeavesItsFrameCountsForItsCallerAndHasOnlyWhatItsTurnsUsed() {
        Call observed = new Call(books.series("send"));
        observed.home = log;
        observed.outcome = Outcome.SUCCESS;
        observed.markFinished(log);
        start(0);
        begin(0, "route", 0, READ);
        log.add(Log.BEGIN, 1, observed, 10_000);
        log.add(Log.DETACH, 1, null, 10_000);
        reading(15, 15, 0);
        log.add(Log.TURN | READ, 1, observed, 15_000);
        reading(35, 20, 0);
        log.add(Log.END, 1, null, 35_000);
        log.add(Log.FINISH, 0, observed, 40_000);
        reading(50, 15, 0);
        end(0, 50);

        assertThat(calls()).containsExactly("send 30 20 20 0", "route 50 50 30 0");
    }

    @Test
    void aLookFromOutsideGivesTheTimeSinceAFrameWasSetAsideToItsCaller() {
        Call observed = new Call(books.series("send"));
        start(0);
        begin(0, "route", 0, READ);
        log.add(Log.BEGIN, 1, observed, 10_000);
        log.setAside(30_000);

        replay.runUntil(500_000, 500_000, 0);
        log.add(Log.END, 1, Outcome.SUCCESS, 30_000);
        reading(600, 600, 0);
        end(0, 600);

        assertThat(calls()).containsExactly("~send 20 20 20 0", "route 600 600 580 0");
    }

    @Test
    void thePartsOfARequestTakeTurnsAndEachIsOneCall() {
        Part filters = () -> books.series("filters");
        Part security = () -> books.series("security");
        Part switchedOff = () -> null;
        start(0);
        begin(0, "route", 0, READ);
        log.add(Log.PART, 0, filters, 0);
        log.add(Log.PART, 0, security, 10_000);
        begin(1, "users", 15, 0);
        end(1, 35);
        log.add(Log.PART, 0, filters, 40_000);
        log.add(Log.PART, 0, null, 45_000);
        log.add(Log.PART, 0, switchedOff, 80_000);
        log.add(Log.PART, 0, security, 90_000);
        log.add(Log.PART, 0, filters, 93_000);
        reading(100, 100, 0);
        end(0, 100);

        assertThat(calls())
                .containsExactly(
                        "~users 20 20 20 0", "~filters 22 22 22 0", "~security 33 33 13 0", "route 100 100 45 0");
    }

    @Test
    void aPartThatFirstRunsInsideAnotherCallIsBelowThat() {
        Part filters = () -> books.series("filters");
        Part security = () -> books.series("security");
        start(0);
        begin(0, "route", 0, READ);
        log.add(Log.PART, 0, filters, 0);
        begin(1, "timedFilter", 10, 0);
        log.add(Log.PART, 0, security, 20_000);
        log.add(Log.PART, 0, filters, 50_000);
        end(1, 60);
        reading(100, 100, 0);
        end(0, 100);

        assertThat(calls()).contains("~timedFilter 50 50 20 0", "~security 30 30 30 0", "route 100 100 0 0");
    }
}
