package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.clock.ClockReport;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.reading.Calibration;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the clocks can do. The first reader waits while they are measured. */
final class ClockView {
    private @Nullable List<Json> report;

    Json json(Calibration calibration) {
        return new Json()
                .with("source", calibration.clocks().toString())
                .seconds("window", (double) calibration.windowNanos())
                .with("allocation", calibration.measures(Quantity.ALLOCATION))
                .with("userSystem", calibration.measures(Quantity.USER_TICKS))
                .with("waits", calibration.measures(Quantity.WAIT_OTHER))
                .with("report", report(calibration.clocks()))
                .with("notes", calibration.notes());
    }

    /** Measures on a platform thread, which has every clock. Clocks that throw give no report. */
    private static List<Json> measure(Clocks clocks) {
        return CompletableFuture.supplyAsync(
                        () -> ClockReport.measure(clocks), task -> new Thread(task, "cputimed-clocks").start())
                .exceptionally(failure -> List.of())
                .join()
                .stream()
                .map(report -> new Json()
                        .with("clock", report.clock())
                        .seconds(
                                "resolution",
                                report.resolution()
                                        .map(Duration::toNanos)
                                        .orElse(Usage.ABSENT)
                                        .doubleValue())
                        .seconds("cost", (double) report.cost().toNanos())
                        .seconds("longestInterval", (double)
                                report.longestInterval().toNanos()))
                .toList();
    }

    private synchronized List<Json> report(Clocks clocks) {
        if (report == null) {
            report = measure(clocks);
        }
        return report;
    }
}
