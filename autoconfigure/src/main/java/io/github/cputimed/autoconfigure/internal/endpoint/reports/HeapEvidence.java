package io.github.cputimed.autoconfigure.internal.endpoint.reports;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.diagnosis.Finding;
import io.github.cputimed.autoconfigure.internal.diagnosis.Words;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Json;
import io.github.cputimed.autoconfigure.internal.process.ClassHistogram;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.text.Units;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** What fills the heap, and who allocates most. */
final class HeapEvidence {
    private static final Duration RECENT = Duration.ofMinutes(1);
    private static final int MOST_TIMERS = 10;

    private record Allocator(String name, double bytesASecond) {}

    private HeapEvidence() {}

    static Evidence of(Finding finding, TimingRuntime running) {
        ClassHistogram classes = ClassHistogram.take();
        List<Allocator> allocators = allocators(running);
        String text = finding.text()
                + (classes == null || classes.rows().isEmpty()
                        ? " This JVM cannot count the objects of each class."
                        : " The class with the most is " + classes.rows().get(0).name() + ", with "
                                + Units.bytes((double) classes.rows().get(0).bytes())
                                + "; counting that paused the application for " + Words.seconds(classes.pause()) + ".")
                + (allocators.isEmpty() ? "" : " " + allocators.get(0).name() + " allocates most.");
        Json heap = new Json()
                .with(
                        "allocators",
                        allocators.stream()
                                .map(each ->
                                        new Json().with("name", each.name).ratio("bytesPerSecond", each.bytesASecond))
                                .toList());
        if (classes != null) {
            heap.seconds("pause", (double) classes.pause())
                    .with(
                            "classes",
                            classes.rows().stream()
                                    .map(row -> new Json()
                                            .with("name", row.name())
                                            .with("objects", row.objects())
                                            .with("bytes", row.bytes()))
                                    .toList());
        }
        return new Evidence(finding.saying(text, "heap"), new Json().with("heap", heap));
    }

    /** By what their own code allocates. */
    private static List<Allocator> allocators(TimingRuntime running) {
        running.refresh();
        return Objects.requireNonNullElse(
                running.engine()
                        .history()
                        .read(
                                RECENT,
                                kept -> running.engine().timers().all().stream()
                                        .map(timer -> new Allocator(
                                                timer.timer().id().name(),
                                                1e9
                                                        * timer.totals(kept.period())
                                                                .self(Quantity.ALLOCATION)
                                                        / kept.nanos()))
                                        .filter(each -> each.bytesASecond > 0)
                                        .sorted(Comparator.comparingDouble(Allocator::bytesASecond)
                                                .reversed())
                                        .limit(MOST_TIMERS)
                                        .toList()),
                List.of());
    }
}
