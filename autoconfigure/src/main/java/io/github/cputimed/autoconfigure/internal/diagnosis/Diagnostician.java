package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.process.Heap;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.release.Releases;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/** Gathers an application's facts for the rules. It also watches, and so can say what was wrong in a period that is over. */
public final class Diagnostician {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final Duration RECENT = Duration.ofSeconds(20);
    private static final int MOST_REMEMBERED = 100;
    private static final Load NO_LOAD = new Load(0, Double.NaN, Double.NaN, Double.NaN, 0, 0, 0, null, null);

    private final Environment environment;
    private final Supplier<@Nullable Releases> releases;
    private final int requestThreads;
    private final List<Consumer<List<Finding>>> listeners = new CopyOnWriteArrayList<>();
    /** Oldest first. */
    private final List<Seen> remembered = new ArrayList<>();

    private final HeapTrend trend = HeapTrend.ofThisJvm();
    private volatile HeapTrend.@Nullable Growth growth;
    private volatile Duration patience = PATIENCE;

    /** A finding in its latest words, its place in a diagnosis, and when it was first and last made. */
    private record Seen(Finding finding, int rank, Instant first, Instant last) {}

    public Diagnostician(Environment environment, Supplier<@Nullable Releases> releases) {
        this.releases = releases;
        this.environment = environment;
        boolean isVirtual =
                environment.getProperty("spring.threads.virtual.enabled", "").equalsIgnoreCase("true")
                        && Runtime.version().feature() >= 21;
        requestThreads = isVirtual ? 0 : environment.getProperty("server.tomcat.threads.max", Integer.class, 200);
    }

    /** Null where none are kept. */
    public @Nullable Releases releases() {
        return releases.get();
    }

    /** Tells the listener what is wrong at each look. Calls are looked at from this age at the latest. */
    public void listen(Duration after, Consumer<List<Finding>> listener) {
        patience = Collections.min(List.of(patience, after));
        listeners.add(listener);
    }

    /** What filled the heap until now was start-up. */
    public void applicationIsReady() {
        trend.clear();
        growth = null;
    }

    /** It is to be called about once a second. */
    public void watch(TimingRuntime running) {
        Heap heap = Heap.read();
        growth = trend.look(System.nanoTime(), heap);
        Moment now = running.calls().glance();
        boolean isCalm = now == null && growth == null && !(heap.full() >= HeapRule.TIGHT);
        List<Finding> found =
                isCalm ? List.of() : ofTheMoment(running, now == null ? Moment.NOTHING : now, heap.full());
        if (!found.isEmpty()) {
            running.engine().noteTrouble();
            remember(found);
        }
        listeners.forEach(listener -> listener.accept(found));
    }

    public List<Finding> ofTheMoment(TimingRuntime running, Moment now) {
        return ofTheMoment(running, now, Heap.read().full());
    }

    private List<Finding> ofTheMoment(TimingRuntime running, Moment now, double heap) {
        Load recent = heap >= HeapRule.TIGHT
                ? running.engine().history().read(RECENT, kept -> Load.of(running, kept, List.of()))
                : null;
        return Diagnosis.ofTheMoment(new Facts(
                now,
                patience.toNanos(),
                requestThreads,
                heap,
                growth,
                recent == null ? NO_LOAD : recent,
                List.of(),
                List.of(),
                null));
    }

    /**
     * The gravest first. What is wrong now is among them if the period reaches to the present.
     *
     * @param looksBack whether the period's troubles that have ended are wanted too
     */
    public List<Finding> of(
            TimingRuntime running,
            Moment now,
            History.Kept kept,
            boolean looksBack,
            List<NodeSnapshot> roots,
            @Nullable EarlierPeriod baseline) {
        List<Finding> ofMoments = new ArrayList<>(kept.ago() == 0 ? ofTheMoment(running, now) : List.of());
        if (looksBack) {
            ofMoments.addAll(recall(TimeRange.of(kept), ofMoments));
        }
        Load load = Load.of(running, kept, roots);
        return Diagnosis.ofThePeriod(
                new Facts(
                        Moment.NOTHING,
                        0,
                        0,
                        Double.NaN,
                        null,
                        load,
                        baseline == null ? List.of() : baseline.rises(running, kept, roots),
                        Stream.concat(
                                        kept.ago() == 0 ? ReleaseRule.findings(releases()) : Stream.empty(),
                                        Repeats.findings(running.engine(), kept).stream())
                                .toList(),
                        new CostAdvice(running, environment).of(load, kept.period())),
                ofMoments);
    }

    private synchronized void remember(List<Finding> found) {
        Instant now = Instant.now();

        for (Finding finding : found) {
            Optional<Seen> ongoing = remembered.stream()
                    .filter(seen -> isAbout(seen.finding, finding)
                            && seen.last.plus(RECENT).isAfter(now))
                    .findAny();
            ongoing.ifPresent(remembered::remove);
            remembered.add(new Seen(
                    finding,
                    found.indexOf(finding),
                    ongoing.map(Seen::first).orElse(now.minusNanos(finding.lasted())),
                    now));
        }
        remembered.subList(0, Math.max(0, remembered.size() - MOST_REMEMBERED)).clear();
    }

    private synchronized List<Finding> recall(TimeRange span, List<Finding> current) {
        remembered.removeIf(seen -> seen.last.plus(History.LONGEST).isBefore(Instant.now()));
        return remembered.stream()
                .filter(seen -> span.overlaps(seen.first, seen.last)
                        && current.stream().noneMatch(finding -> isAbout(finding, seen.finding)))
                .sorted(Comparator.comparingInt(Seen::rank)
                        .thenComparing(seen -> Duration.between(seen.last, seen.first)))
                .limit(3)
                .map(seen -> seen.finding.seenDuring(new TimeRange(seen.first, seen.last)))
                .toList();
    }

    private static boolean isAbout(Finding one, Finding other) {
        return one.subject().equals(other.subject());
    }
}
