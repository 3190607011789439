package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.text.Units;
import java.util.List;
import java.util.stream.Stream;

/** A heap that collecting no longer frees, or that soon will be one. */
final class HeapRule {
    /** A collector that needs room of its own is in trouble from here. */
    static final double TIGHT = 0.8;

    private static final double FULL = 0.9;
    private static final double THRASHING = 0.3;
    private static final String BYSTANDERS = "; calls that are slow now may be bystanders.";

    private HeapRule() {}

    /** Whether the heap is so full that it explains whatever else is slow. */
    static boolean explainsTheRest(List<Finding> graver) {
        return graver.stream()
                .anyMatch(finding ->
                        finding.kind().equals("heap") && finding.text().endsWith(BYSTANDERS));
    }

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        double collecting = facts.load().gcShare();
        HeapTrend.Growth growth = facts.heapGrowth();
        double full = growth == null ? facts.heapFull() : (double) growth.live() / growth.size();
        boolean isFull = full >= (collecting >= THRASHING ? TIGHT : FULL);
        if (!isFull && growth == null) {
            return Stream.empty();
        }
        String text = "The heap is " + Units.percent(full) + " full after collection"
                + (isFull && collecting >= 0.01
                        ? ", and collecting takes " + Units.percent(collecting) + " of the CPU time."
                        : ".")
                + (growth == null
                        ? ""
                        : " It has grown by about " + Units.bytes(growth.bytesASecond())
                                + " a second, and at that rate has room for " + Words.seconds(growth.nanosLeft()) + ".")
                + " Take a heap dump to see what holds on to it, or raise -Xmx"
                + (isFull ? BYSTANDERS : ".");
        return Stream.of(new Finding(
                "heap", text, null, "process", growth == null ? 0 : growth.lasted(), "heap", growth != null, null));
    }
}
