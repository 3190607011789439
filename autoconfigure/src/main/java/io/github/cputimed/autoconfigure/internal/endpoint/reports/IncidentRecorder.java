package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.endpoint.page.PageData;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.autoconfigure.internal.process.Heap;
import io.github.cputimed.autoconfigure.internal.process.Pool;
import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.autoconfigure.internal.process.Quota;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.internal.guard.Warnings;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves a report of each incident. It runs on the thread that watches, so it needs no request thread and adds nothing to a request. */
public final class IncidentRecorder {
    private static final List<String> KINDS = List.of("deadlock", "queue", "runaway", "heap", "stuck", "cpu");
    private static final Periods MINUTES_BEFORE = Periods.ofTheLast("5m");

    /** For so long the compiler's CPU time is start-up. An application whose runner never returns is watched from then on too. */
    private static final long START_UP = Duration.ofMinutes(3).toNanos();

    private static final long CORES_HOLD_FOR = Duration.ofSeconds(3).toNanos();

    /** With less heap than this, only the log gets its line. */
    private static final long LEAST_HEAP = 2_000_000;

    private final Views views;
    private final ReportDirectory directory;
    private final IncidentDetector detector;
    private final CpuPeak peak;

    private final CpuClock process = Clocks.system().process();
    private final long createdAt = System.nanoTime();
    private final List<MeterRegistry> registries = new CopyOnWriteArrayList<>();
    private volatile boolean isReady;
    private long compiled;
    private double allowedCores;
    private long coresReadAt;
    private boolean hasPruned;
    private boolean hasWarnedOfTheDisk;

    public IncidentRecorder(Views views, ReportDirectory directory, double cpuShare, Duration after) {
        this.views = views;
        this.directory = directory;
        this.detector = new IncidentDetector(after);
        this.peak = new CpuPeak(cpuShare);
    }

    public ReportDirectory directory() {
        return directory;
    }

    /** The counters begin at zero, so that the first incident is an increase. */
    public void countIn(MeterRegistry registry) {
        KINDS.forEach(kind -> counter(registry, kind));
        registries.add(registry);
    }

    /** Until this is called, only a deadlock is an incident. */
    public void ready() {
        isReady = true;
    }

    /** Takes what is wrong now, the gravest first. Only one thread may call this. */
    public void look(List<Finding> findings) {
        long now = System.nanoTime();
        List<Finding> troubles = isReady || now - createdAt > START_UP
                ? Stream.concat(findings.stream(), Stream.ofNullable(peakOfCpu(now)))
                        .toList()
                : findings.stream()
                        .filter(finding -> finding.kind().equals("deadlock"))
                        .toList();
        Finding incident = detector.look(troubles, now);
        directory.checkWrites(now);
        if (incident != null) {
            record(incident);
        }
        if (incident != null || !hasPruned) {
            hasPruned = true;
            try {
                directory.prune();
            } catch (IOException failure) {
                if (directory.whyNothingIsSaved() == null) {
                    warnings()
                            .once("Old reports cannot be deleted from cputimed.incidents.directory ("
                                    + failure.getClass().getSimpleName() + ").");
                }
            }
        }
        warnOfTheDisk();
    }

    private @Nullable Finding peakOfCpu(long now) {
        if (now - createdAt < START_UP) {
            Pools pools = views.running().pools();
            pools.refreshIfStale();
            compiled = pools.all().stream()
                    .filter(pool -> pool.name().equals("jit"))
                    .mapToLong(Pool::nanos)
                    .sum();
        }
        // A container can be resized while it runs.
        if (allowedCores == 0 || now - coresReadAt > CORES_HOLD_FOR) {
            allowedCores = Quota.allowedCores();
            coresReadAt = now;
        }
        long cpu = process.cpuNanos();
        if (cpu < 0) {
            warnings().once("This JVM cannot measure the process's CPU time, so a peak of it saves no report.");
            return null;
        }
        return peak.look(now, cpu - compiled, allowedCores);
    }

    /**
     * The file comes before the log, which a stuck call may hold. A busy machine gives samples slowly, and the process may be killed before
     * there are enough. So both have the first few, and the file is replaced afterwards.
     */
    private void record(Finding trigger) {
        Instant at = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        String id = directory.newId(trigger.kind(), at);
        AtomicBoolean isTold = new AtomicBoolean();
        BiConsumer<Finding, String> tellOnce = (finding, file) -> {
            if (!isTold.getAndSet(true)) {
                registries.forEach(registry -> counter(registry, trigger.kind()).increment());
                warnings().always("Incident (" + finding.kind() + "): " + finding.text() + " " + file);
            }
        };
        try {
            if (Heap.read().freeBytes() < LEAST_HEAP) {
                tellOnce.accept(trigger, "No report was saved, as the heap has no room for one.");
                return;
            }
            Evidence ofTheHeap = trigger.kind().equals("heap") ? HeapEvidence.of(trigger, views.running()) : null;
            PageData source = ReportFile.look(views);
            Consumer<Evidence> keep = evidence -> tellOnce.accept(evidence.finding(), save(id, at, source, evidence));
            keep.accept(ofTheHeap != null ? ofTheHeap : new CulpritLook(views).at(trigger, keep));
        } catch (RuntimeException | OutOfMemoryError fault) {
            tellOnce.accept(
                    trigger, "No report could be made (" + fault.getClass().getSimpleName() + ").");
        }
    }

    /** Replaces any report of that id, and returns a sentence for the log. */
    private String save(String id, Instant at, PageData source, Evidence evidence) {
        Finding told = evidence.finding();
        Json incident = new Json()
                .with("id", id)
                .with("kind", told.kind())
                .with("at", at.toString())
                .with("text", told.text());
        String html = ReportFile.of(
                views,
                source,
                MINUTES_BEFORE,
                data -> leadWith(data, told).with("incident", incident).putAll(evidence.data()));
        try {
            return "The report is " + directory.save(id, html);
        } catch (IOException failure) {
            return "No report could be saved.";
        }
    }

    /** The finding may have passed while the report was made, and a peak of CPU time is none of the diagnosis's. */
    private static Json leadWith(Json data, Finding finding) {
        List<Object> findings = new ArrayList<>(Views.json(List.of(finding)));
        if (data.get("findings") instanceof List<?> others) {
            others.stream()
                    .filter(other -> other instanceof Json json && belongsBeside(finding, json))
                    .forEach(findings::add);
        }
        return data.with("findings", findings);
    }

    /** A trouble that is over belongs there only if it had the same culprit. */
    private static boolean belongsBeside(Finding finding, Json other) {
        boolean hasItsCulprit = Objects.equals(finding.name(), other.get("name"));
        return hasItsCulprit ? !finding.kind().equals(other.get("kind")) : !other.containsKey("lastSeenAt");
    }

    /** Once each time that writes begin to fail. */
    private void warnOfTheDisk() {
        String trouble = directory.whyNothingIsSaved();
        if (trouble != null && !hasWarnedOfTheDisk) {
            warnings().always(trouble);
        }
        hasWarnedOfTheDisk = trouble != null;
    }

    private Warnings warnings() {
        return views.running().engine().warnings();
    }

    private static Counter counter(MeterRegistry registry, String kind) {
        return Counter.builder("cputimed.incidents")
                .description("Incidents that were noticed")
                .tag("kind", kind)
                .register(registry);
    }
}
