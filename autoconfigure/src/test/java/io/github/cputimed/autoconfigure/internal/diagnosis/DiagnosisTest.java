package io.github.cputimed.autoconfigure.internal.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.Origin;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.State;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.Usual;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
    private static final long SECOND = 1_000_000_000;
    private static final StackTraceElement VALID = new StackTraceElement("com.acme.Names", "valid", "Names.java", 6);
    private static final Usual QUICK = new Usual(100, SECOND / 100);
    private static final Place CONNECTION = new Place(Place.Kind.CONNECTION, "connection", null);

    private final List<RunningCall> calls = new ArrayList<>();
    private final List<List<Moment.Deadlocked>> deadlocks = new ArrayList<>();
    private final List<Facts.Rise> rises = new ArrayList<>();
    private Load load = load(1, 0.01, 0, 0, 100e6);
    private HeldConnections.Holding leaked = HeldConnections.Holding.NONE;
    private double heap = 0.3;
    private String costAdvice;

    private static Load load(double cores, double gc, double own, double queued, double bytes) {
        return new Load(
                60.0 * SECOND,
                cores,
                gc,
                0,
                own,
                queued,
                cores - gc,
                new Load.Allocator("GET /report", bytes, 0.5),
                null);
    }

    private static Place at(Place.Kind kind, String name) {
        return new Place(kind, name, null);
    }

    private void open(
            int count, String route, Place place, int seconds, Usual usual, Origin origin, boolean holdsAConnection) {
        boolean computes = place.kind() == Place.Kind.COMPUTING;
        for (int i = 0; i < count; i++) {
            calls.add(new RunningCall(
                    List.of(new TimerId("route", "GET", route), TimerId.ofSection(place.name())),
                    "http-exec-" + calls.size(),
                    seconds * SECOND,
                    seconds * SECOND,
                    computes ? seconds * SECOND : 0,
                    computes ? State.RUNNING : State.WAITING,
                    origin,
                    place,
                    usual,
                    usual,
                    List.of(VALID),
                    VALID,
                    holdsAConnection ? 1 : 0,
                    holdsAConnection ? seconds * SECOND : -1,
                    holdsAConnection ? 0 : -1));
        }
    }

    private void rise(int callsBefore, int millisBefore, int callsNow, int millisNow, boolean wasWarmingUp) {
        rises.add(new Facts.Rise(
                new Change(
                        TimerId.ofSection("GET /report"), side(callsBefore, millisBefore), side(callsNow, millisNow)),
                "report.render",
                wasWarmingUp));
    }

    private static Change.Side side(int calls, int millis) {
        Usage usage = new Usage();
        usage.add(Quantity.CPU, millis * 1_000_000L);
        Entry call = new Entry(usage, usage);
        call.isCall = true;
        Totals totals = new Totals();
        IntStream.range(0, calls).forEach(i -> totals.add(call));
        return new Change.Side(totals, totals.selfCpu(), 60.0 * SECOND);
    }

    private List<String> findings() {
        Facts facts = new Facts(
                new Moment(calls, deadlocks, leaked, List.of()),
                5 * SECOND,
                151,
                heap,
                load,
                rises,
                List.of(),
                costAdvice);
        return Diagnosis.ofThePeriod(facts, Diagnosis.ofTheMoment(facts)).stream()
                .map(finding -> finding.kind() + ": " + finding.text())
                .toList();
    }

    @Test
    void whatIsUsualIsNoFinding() {
        open(30, "GET /poll", at(Place.Kind.OTHER, "Polls.next"), 25, new Usual(9, 20 * SECOND), Origin.OTHER, false);
        open(30, "GET /events", at(Place.Kind.OTHER, "Events.send"), 900, QUICK, Origin.STREAM, false);
        open(
                30,
                "GET /quote",
                at(Place.Kind.OUTGOING, "http GET supplier"),
                2,
                new Usual(9, 2 * SECOND),
                Origin.OTHER,
                false);
        open(
                1,
                "Index.rebuild",
                at(Place.Kind.COMPUTING, "Index.rebuild"),
                70,
                new Usual(1, 60 * SECOND),
                Origin.JOB,
                false);
        open(1, "Digest.send", at(Place.Kind.COMPUTING, "Digest.send"), 70, Usual.NONE, Origin.JOB, false);
        rise(1_000, 20, 5_000, 10, true);
        rise(1_000, 20, 0, 0, false);
        costAdvice = "Timing takes 9%.";

        assertThat(findings()).isEmpty();
    }

    @Test
    void aDryPoolIsOneFindingThatNamesItsHolders() {
        open(1, "POST /billing/sync", at(Place.Kind.OTHER, "Billing.sync"), 48, QUICK, Origin.OTHER, true);
        open(9, "PUT /owners", at(Place.Kind.OUTGOING, "UPDATE owners"), 40, QUICK, Origin.OTHER, true);
        open(141, "GET /owners", CONNECTION, 28, QUICK, Origin.OTHER, false);
        load = load(1, 0, 0.2, 0, 0);
        costAdvice = "Set cputimed.measure.waits=false";

        assertThat(findings())
                .containsExactly(
                        "queue: 141 calls wait for a database connection, the oldest for 28 s. 10 connections are held: 9 in UPDATE owners,"
                                + " and the oldest by POST /billing/sync for 48 s, now in Names.valid, line 6. No request thread is left. Look at what the holder is doing.");
    }

    @Test
    void aPoolThatHasLeakedDryNamesWhoTookTheConnections() {
        open(20, "GET /owners", CONNECTION, 9, QUICK, Origin.OTHER, false);
        leaked = new HeldConnections.Holding(10, 300 * SECOND, 0, TimerId.ofSection("GET /export"));

        assertThat(findings())
                .singleElement()
                .asString()
                .contains("No open call has 10 of the held connections; the oldest was taken 300 s ago by GET /export");
    }

    @Test
    void aQueueAtALockNamesItsHolderAndOneAtASupplierTheCall() {
        open(
                8,
                "GET /stock",
                new Place(Place.Kind.LOCK, "Object@1", new Place.Holder("worker", List.of("POST /recount"), VALID)),
                4,
                QUICK,
                Origin.OTHER,
                false);
        open(7, "GET /quote", at(Place.Kind.OUTGOING, "http GET supplier"), 9, QUICK, Origin.OTHER, false);

        assertThat(findings())
                .satisfiesExactly(
                        lock -> assertThat(lock)
                                .startsWith("queue: 8 calls wait for a lock")
                                .contains("held by thread worker (POST /recount) in Names.valid, line 6"),
                        supplier -> assertThat(supplier)
                                .startsWith("queue: 7 calls wait for an answer in http GET supplier"));
    }

    @Test
    void theGravestComesFirst() {
        open(1, "GET /hangs", at(Place.Kind.OTHER, "Mail.send"), 30, QUICK, Origin.OTHER, false);
        open(1, "GET /owners", at(Place.Kind.COMPUTING, "Owners.find"), 27, QUICK, Origin.OTHER, false);
        deadlocks.add(List.of(
                new Moment.Deadlocked("a", List.of("pay"), "Sync@1", "b", null),
                new Moment.Deadlocked("b", List.of(), "Sync@2", "a", null)));

        assertThat(findings())
                .satisfiesExactly(
                        deadlock -> assertThat(deadlock)
                                .contains("thread a (pay) waits for a lock that b holds")
                                .doesNotContain("Sync"),
                        runaway -> assertThat(runaway)
                                .startsWith("runaway: GET /owners has computed for 27 s in Names.valid, line 6."),
                        stuck -> assertThat(stuck)
                                .startsWith("stuck: GET /hangs has held a thread for 30 s, and usually takes 10 ms."));
    }

    @Test
    void aFullHeapIsNeitherAllocationNorAShortageOfProcessors() {
        load = load(2, 1.56, 0, 3, 900e6);
        assertThat(findings())
                .satisfiesExactly(
                        allocation -> assertThat(allocation)
                                .startsWith("allocation: The heap has room, but GET /report allocates 900 MB a second"),
                        processors -> assertThat(processors).startsWith("processors: "));

        heap = 0.98;
        assertThat(findings())
                .singleElement()
                .asString()
                .startsWith("heap: The heap is 98% full after collection, and collecting takes 78% of the CPU time.");
    }

    @Test
    void aRiseNamesTheRouteAndOverheadComesOnlyWhereItIsLarge() {
        costAdvice = "Timing takes 9%.";
        load = load(2, 0, 0.18, 0, 0);
        assertThat(findings()).containsExactly("overhead: Timing takes 9%.");

        rise(100, 10, 1_300, 10, true);
        assertThat(findings())
                .singleElement()
                .asString()
                .startsWith(
                        "change: GET /report takes 0.2 more cores, as it is called 13 times as often; most of that is in report.render.");
    }
}
