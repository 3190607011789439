package io.github.cputimed.autoconfigure.internal.endpoint.views;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the frames of an exported call tree are measured in. */
enum Metric {
    CPU("cpu", "nanoseconds"),
    WALL("wall", "nanoseconds"),
    ALLOCATION("alloc_space", "bytes"),
    CALLS("calls", "count");

    /** As pprof's tools know them. */
    final String sampleType;

    final String unit;

    Metric(String sampleType, String unit) {
        this.sampleType = sampleType;
        this.unit = unit;
    }

    static Metric named(@Nullable String name) {
        return Stream.of(values())
                .filter(metric -> name == null || metric.name().equalsIgnoreCase(name.strip()))
                .findFirst()
                .orElseThrow(() -> Refusal.badRequest("The metric must be cpu, wall, allocation or calls."));
    }

    /** Negative where it was not measured. */
    long selfOf(NodeSnapshot node) {
        return switch (this) {
            case CPU -> node.totals().selfCpu();
            case WALL -> node.selfWall();
            case ALLOCATION -> node.totals().self(Quantity.ALLOCATION);
            case CALLS -> node.totals().calls();
        };
    }
}
