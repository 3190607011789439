package io.github.cputimed.autoconfigure.internal.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.Place.Kind;
import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.Origin;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The table of scenarios. Each row has all its findings in order, so a false one fails it too. A text may have … for what does not matter. */
class DiagnosisTest {

    private static Arguments row(String name, Consumer<Scene> scene, String... findings) {
        return Arguments.of(name, scene, List.of(findings));
    }

    private static void drainedPool(Scene scene) {
        scene.pools.add(new PoolGauge(10, 10));
        scene.open(10, "POST /orders", Kind.OTHER, "Partner.ask", 3)
                .afterQueueing(25)
                .holding(1);
        scene.open(82, "GET /owners", Kind.CONNECTION, "connection", 24);
    }

    static Stream<Arguments> healthy() {
        return Stream.of(
                row(
                        "long polls",
                        s -> s.open(30, "GET /poll", Kind.OTHER, "Polls.next", 25)
                                .usually(20)),
                row(
                        "event streams",
                        s -> s.open(30, "GET /events", Kind.OTHER, "Events.send", 900)
                                .as(Origin.STREAM)),
                row(
                        "a partner that is always slow",
                        s -> s.open(30, "GET /quote", Kind.OUTGOING, "http GET supplier", 2)
                                .usually(2)),
                row(
                        "a job of its usual length",
                        s -> s.open(1, "Index.rebuild", Kind.COMPUTING, "Index.rebuild", 70)
                                .usually(60)
                                .as(Origin.JOB)),
                row(
                        "a job's first run",
                        s -> s.open(1, "Digest.send", Kind.COMPUTING, "Digest.send", 70)
                                .neverEnded()
                                .as(Origin.JOB)),
                row(
                        "workers that wait for ever",
                        s -> s.open(3, "Changes.follow", Kind.OUTGOING, "Changes.follow", 900)
                                .neverEnded()
                                .as(Origin.JOB)),
                row("a job that uses the whole pool", s -> {
                    s.pools.add(new PoolGauge(1, 1));
                    s.open(1, "Import.run", Kind.OUTGOING, "INSERT rows", 70)
                            .usually(60)
                            .as(Origin.JOB)
                            .holding(1);
                }),
                row("a burst that waits briefly for connections", s -> {
                    s.pools.add(new PoolGauge(10, 10));
                    s.open(100, "GET /owners", Kind.CONNECTION, "connection", 0.4);
                }),
                row("more traffic after warm-up, and timing that costs little", s -> {
                    s.rise(1_000, 20, 5_000, 10, true);
                    s.rise(1_000, 20, 0, 0, false);
                    s.costAdvice = "Timing takes 9%.";
                }),
                row("victims of a queue that has drained", s -> {
                    s.open(1, "GET /owners", Kind.OTHER, "Owners.find", 0.2).afterQueueing(28);
                    s.open(1, "GET /report", Kind.COMPUTING, "Reports.render", 0.3)
                            .afterQueueing(28);
                }),
                row(
                        "a cache that is filled at one go",
                        s -> s.heap(300, false, t -> t < 100 ? 60 : 380, t -> t < 100 ? 60 : 380)),
                row(
                        "garbage that gathers in the old generation",
                        s -> s.heap(600, false, t -> 100, t -> 100 + 2 * (t % 150))),
                row(
                        "the same on G1 of Java 17",
                        s -> s.heap(900, true, t -> 100, t -> 100 + 2 * (t < 210 ? t % 70 : (t - 210) % 150))));
    }

    static Stream<Arguments> troubled() {
        return Stream.of(
                row(
                        "a drained pool, with no stack at all",
                        DiagnosisTest::drainedPool,
                        "queue: 82 calls wait for a database connection, the oldest for 24 s. 10 connections are held: 9 in Partner.ask, and the oldest by POST /orders for 3 s, now in Partner.ask."
                                + " That connection has run no statement for 3 s. Look at what the holder is doing."),
                row(
                        "a pool that is drained behind one transaction",
                        s -> {
                            s.pools.addAll(List.of(new PoolGauge(10, 10), new PoolGauge(1, 10)));
                            s.open(1, "Archive.run", Kind.OUTGOING, "SELECT old", 300)
                                    .usually(300)
                                    .holdingOneOfAPoolWithRoom();
                            s.open(1, "POST /sync", Kind.OTHER, "Billing.sync", 48)
                                    .holding(1)
                                    .atALine();
                            s.open(9, "PUT /owners", Kind.OUTGOING, "UPDATE owners", 40)
                                    .holding(1);
                            s.open(141, "GET /owners", Kind.CONNECTION, "connection", 28);
                            s.load(1, 0, 0.2, 0, 0);
                            s.costAdvice = "Set cputimed.measure.waits=false";
                        },
                        "queue: 141 calls wait…9 in UPDATE owners, and the oldest by POST /sync for 48 s, now in Billing.sync, at Names.valid, line 6.…No request thread is left.…"),
                row(
                        "one call holds all, and the waiters have timed out",
                        s -> {
                            s.pools.add(new PoolGauge(10, 10));
                            s.sinceRefusal = 20 * Scene.SECOND;
                            s.open(1, "GET /export", Kind.OTHER, "Exports.write", 60)
                                    .neverEnded()
                                    .holding(10);
                        },
                        "queue: The pool has no database connection left. 10 connections are held by GET /export for 60 s, now in Exports.write.…"),
                row(
                        "a pool that has leaked dry",
                        s -> {
                            s.pools.add(new PoolGauge(10, 10));
                            s.leaked = new HeldConnections.Holding(
                                    10, 300 * Scene.SECOND, 0, TimerId.ofSection("GET /export"), true);
                            s.open(1, "GET /owners", Kind.CONNECTION, "connection", 9);
                        },
                        "queue: 1 call waits for a database connection, so far for 9 s. No open call has 10 of the held connections; the oldest was taken 300 s ago by GET /export…"),
                row(
                        "a database that is down",
                        s -> {
                            s.pools.add(new PoolGauge(0, 10));
                            s.open(6, "GET /item", Kind.CONNECTION, "connection", 8);
                        },
                        "queue: 6 calls wait for a database connection, the oldest for 8 s. The pool has 0 of its 10 in use, so new connections cannot be made. Look at whether the database is up…"),
                row(
                        "a queue at a monitor",
                        s -> {
                            s.open(1, "POST /recount", Kind.OTHER, "Stock.count", 9);
                            s.open(8, "GET /stock", Kind.LOCK, "Stock.read", 4)
                                    .heldBy(new Place.Holder(
                                            "worker",
                                            List.of("POST /recount"),
                                            Scene.LINE,
                                            new StackTraceElement("com.acme.Stock", "recount", "Stock.java", 31)));
                        },
                        "queue: 8 calls wait for a lock…It is held by thread worker (POST /recount), which took it in Stock.recount, line 31, now in Names.valid, line 6.…"),
                row(
                        "a partner that hangs",
                        s -> s.open(7, "GET /quote", Kind.OUTGOING, "http GET supplier", 9),
                        "queue: 7 calls wait for an answer in http GET supplier…"),
                row(
                        "no carrier is free",
                        s -> {
                            s.open(5, "GET /quote", Kind.CARRIER, "http GET supplier", 8)
                                    .usually(0.8);
                            s.open(1, "GET /report", Kind.COMPUTING, "GET /report", 8)
                                    .neverEnded()
                                    .onACarrier();
                        },
                        "queue: 5 calls wait for a carrier thread, the oldest for 8 s. One is taken by GET /report.…",
                        "runaway: GET /report has computed for about 8 s.…"),
                row(
                        "a runaway on a crowded machine",
                        s -> s.open(1, "GET /owners", Kind.COMPUTING, "Owners.find", 9)
                                .withCpu(2)
                                .atALine(),
                        "runaway: GET /owners has computed for 2 s in Names.valid, line 6.…"),
                row(
                        "calls that are starved",
                        s -> {
                            s.open(20, "GET /report", Kind.COMPUTING, "Reports.render", 12)
                                    .withCpu(0.9)
                                    .usually(1);
                            s.load(2, 0, 0, 18, 0);
                        },
                        "processors: …"),
                row(
                        "a call that hangs",
                        s -> s.open(1, "GET /mail", Kind.OTHER, "Mail.send", 30),
                        "stuck: GET /mail has waited for 30 s in Mail.send, and usually takes 30 ms.…"),
                row(
                        "a runaway during a queue",
                        s -> {
                            drainedPool(s);
                            s.open(1, "GET /search", Kind.COMPUTING, "Search.match", 7);
                        },
                        "queue: 82 calls…by POST /orders…",
                        "runaway: GET /search has computed for 7 s in Search.match.…"),
                row(
                        "a deadlock, a runaway and a hang",
                        s -> {
                            s.open(1, "GET /mail", Kind.OTHER, "Mail.send", 30);
                            s.open(1, "GET /owners", Kind.COMPUTING, "Owners.find", 27);
                            s.deadlocks.add(List.of(
                                    new Moment.Deadlocked("a", List.of("pay"), "Sync@1", "b", null, List.of()),
                                    new Moment.Deadlocked("b", List.of(), "Sync@2", "a", null, List.of())));
                        },
                        "deadlock: There is a deadlock: thread a (pay) waits for a lock that b holds…",
                        "runaway: GET /owners…",
                        "stuck: GET /mail…"),
                row(
                        "a leak",
                        s -> s.heap(250, false, t -> 60 + 1.8 * (t - t % 10), t -> 60 + 1.8 * t),
                        "heap: The heap is 7…% full after collection. It has grown by about 1.… MB a second…"),
                row(
                        "a leak that G1 of Java 17 does not tell of",
                        s -> s.heap(250, true, t -> -1, t -> 60 + 1.8 * t),
                        "heap: The heap is 70% full after collection. It has grown by about 1.… MB a second…"),
                row(
                        "a full heap, with a bystander",
                        s -> {
                            s.load(2, 1.56, 0, 3, 900e6);
                            s.heap(1, false, t -> 490, t -> 490);
                            s.open(1, "GET /mail", Kind.OTHER, "Mail.send", 30);
                        },
                        "heap: The heap is 98% full after collection, and collecting takes 78% of the CPU time.…"),
                row(
                        "much garbage in a heap with room",
                        s -> s.load(2, 1.56, 0, 3, 900e6),
                        "allocation: The heap has room, but GET /report allocates 900 MB a second…",
                        "processors: …"),
                row(
                        "timing that costs much",
                        s -> {
                            s.costAdvice = "Timing takes 9%.";
                            s.load(2, 0, 0.18, 0, 0);
                        },
                        "overhead: Timing takes 9%."),
                row(
                        "a route that is called far more",
                        s -> {
                            s.costAdvice = "Timing takes 9%.";
                            s.load(2, 0, 0.18, 0, 0);
                            s.rise(100, 10, 1_300, 10, true);
                        },
                        "change: GET /report takes 0.2 more cores, as it is called 13 times as often; most of that is in report.render.…"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"healthy", "troubled"})
    void eachScenarioHasItsFindingsAndNoOther(String name, Consumer<Scene> record, List<String> expected) {
        Scene scene = new Scene();
        record.accept(scene);

        assertThat(scene.findings())
                .zipSatisfy(
                        expected,
                        (found, text) -> assertThat(found).matches("\\Q" + text.replace("…", "\\E.*\\Q") + "\\E"));
        assertThat(scene.findings())
                .filteredOn(found -> found.matches("(deadlock|heap|queue|runaway|stuck): .*"))
                .map(PastTense::of)
                .as("once it is over")
                .noneMatch(past -> past.matches(".*\\b(waits?|is|are|has|holds|now|Look)\\b.*"));
    }
}
