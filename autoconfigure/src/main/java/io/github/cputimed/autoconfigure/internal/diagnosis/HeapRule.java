package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.text.Units;
import java.util.List;
import java.util.stream.Stream;

/** A heap that collecting no longer frees. */
final class HeapRule {
    private static final double FULL = 0.9;
    /** A collector that needs room of its own is in trouble from here. */
    static final double TIGHT = 0.8;

    private static final double THRASHING = 0.3;

    private HeapRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        double collecting = facts.load().gcShare();
        if (!(facts.heapFull() >= (collecting >= THRASHING ? TIGHT : FULL))) {
            return Stream.empty();
        }
        return Stream.of(new Finding(
                "heap",
                "The heap is " + Units.percent(facts.heapFull()) + " full after collection"
                        + (collecting >= 0.01
                                ? ", and collecting takes " + Units.percent(collecting) + " of the CPU time"
                                : "")
                        + ". Take a heap dump to see what fills it, or raise -Xmx; calls that are slow now may be bystanders.",
                null,
                "process",
                0));
    }
}
