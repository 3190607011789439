package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.Heap;
import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.Place.Kind;
import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.Origin;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall.State;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.stats.Totals;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.timers.Usual;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The facts of one moment, as a scenario records them. No call has a stack unless it is given a line. */
final class Scene {
    static final long SECOND = 1_000_000_000;
    static final StackTraceElement LINE = new StackTraceElement("com.acme.Names", "valid", "Names.java", 6);

    final List<List<Moment.Deadlocked>> deadlocks = new ArrayList<>();
    final List<PoolGauge> pools = new ArrayList<>();
    HeldConnections.Holding leaked = HeldConnections.Holding.NONE;
    long sinceRefusal = -1;
    String costAdvice;

    private final List<Calls> calls = new ArrayList<>();
    private final List<Facts.Rise> rises = new ArrayList<>();
    private Load load = loadOf(1, 0.01, 0, 0, 100e6);
    private double heap = 0.3;
    private HeapTrend.Growth growth;

    /** So many calls that are alike. They usually take 30 ms. */
    static final class Calls {
        private int count;
        private String route;
        private String innermost;
        private Place place;
        private double here;
        private double earlier;
        private double cpu = -1;
        private Origin origin = Origin.REQUEST;
        private Usual.Times usual = usualOf(0.03);
        private StackTraceElement line;
        private int connections;
        private boolean ofAFullPool;
        private boolean isVirtual;

        Calls afterQueueing(double seconds) {
            earlier = seconds;
            return this;
        }

        Calls withCpu(double seconds) {
            cpu = seconds;
            return this;
        }

        Calls usually(double seconds) {
            usual = usualOf(seconds);
            return this;
        }

        Calls neverEnded() {
            usual = Usual.Times.NONE;
            return this;
        }

        Calls as(Origin why) {
            origin = why;
            return this;
        }

        Calls atALine() {
            line = LINE;
            return this;
        }

        Calls onACarrier() {
            isVirtual = true;
            return this;
        }

        Calls holding(int each) {
            connections = each;
            ofAFullPool = true;
            return this;
        }

        Calls holdingOneOfAPoolWithRoom() {
            connections = 1;
            return this;
        }

        Calls heldBy(Place.Holder holder) {
            place = new Place(Kind.LOCK, "Object@1", holder);
            return this;
        }

        private RunningCall build(int number) {
            boolean computes = place.kind() == Kind.COMPUTING;
            long used = nanos(cpu >= 0 ? cpu : computes ? here : 0);
            return new RunningCall(
                    Stream.of(route, innermost)
                            .distinct()
                            .map(TimerId::ofSection)
                            .toList(),
                    null,
                    "http-exec-" + number,
                    isVirtual,
                    new RunningCall.Times(nanos(earlier + here), nanos(here), nanos(here), isVirtual ? -1 : used, used),
                    computes ? State.RUNNING : State.WAITING,
                    origin,
                    place,
                    usual,
                    usual,
                    Stream.ofNullable(line).toList(),
                    line,
                    connections == 0
                            ? HeldConnections.Holding.NONE
                            : new HeldConnections.Holding(
                                    connections,
                                    nanos(here),
                                    place.kind() == Kind.OTHER ? nanos(here) : 0,
                                    null,
                                    ofAFullPool));
        }

        private static Usual.Times usualOf(double seconds) {
            return new Usual.Times(100, nanos(seconds), nanos(seconds), nanos(seconds));
        }
    }

    static long nanos(double seconds) {
        return Math.round(seconds * SECOND);
    }

    Calls open(int count, String route, Kind kind, String innermost, double seconds) {
        Calls added = new Calls();
        added.count = count;
        added.route = route;
        added.innermost = innermost;
        added.place = new Place(kind, innermost, null);
        added.here = seconds;
        calls.add(added);
        return added;
    }

    void load(double cores, double gc, double own, double queued, double bytes) {
        load = loadOf(cores, gc, own, queued, bytes);
    }

    /** Looks at a heap of 500 MB once a second. The functions give the megabytes that are known to be live, and that may be. */
    void heap(int seconds, boolean isG1OfJava17, IntToDoubleFunction live, IntToDoubleFunction atMostLive) {
        HeapTrend trend = new HeapTrend(isG1OfJava17);
        for (int second = 0; second <= seconds && growth == null; second++) {
            Heap now = new Heap(
                    (long) (1e6 * live.applyAsDouble(second)),
                    (long) (1e6 * atMostLive.applyAsDouble(second)),
                    500_000_000,
                    0);
            heap = now.full();
            growth = trend.look(second * SECOND, now);
        }
    }

    void rise(int callsBefore, int millisBefore, int callsNow, int millisNow, boolean wasWarmingUp) {
        rises.add(new Facts.Rise(
                new Change(
                        TimerId.ofSection("GET /report"), side(callsBefore, millisBefore), side(callsNow, millisNow)),
                "report.render",
                wasWarmingUp));
    }

    List<String> findings() {
        List<RunningCall> open = new ArrayList<>();
        calls.forEach(alike -> IntStream.range(0, alike.count).forEach(i -> open.add(alike.build(open.size()))));
        Moment now = new Moment(open, deadlocks, new Moment.Connections(leaked, pools, sinceRefusal), List.of());
        Facts facts = new Facts(now, 5 * SECOND, 151, heap, growth, load, rises, List.of(), costAdvice);
        return Diagnosis.ofThePeriod(facts, Diagnosis.ofTheMoment(facts)).stream()
                .map(finding -> finding.kind() + ": " + finding.text())
                .toList();
    }

    private static Load loadOf(double cores, double gc, double own, double queued, double bytes) {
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

    private static Change.Side side(int calls, int millis) {
        Usage usage = new Usage();
        usage.add(Quantity.CPU, millis * 1_000_000L);
        Entry call = new Entry(usage, usage);
        call.isCall = true;
        Totals totals = new Totals();
        IntStream.range(0, calls).forEach(i -> totals.add(call));
        return new Change.Side(totals, totals.selfCpu(), 60.0 * SECOND);
    }
}
