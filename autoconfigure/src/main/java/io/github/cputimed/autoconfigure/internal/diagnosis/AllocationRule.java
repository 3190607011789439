package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.internal.text.Units;
import java.util.List;
import java.util.stream.Stream;

/** A route or job that makes much garbage, in a heap that has room. */
final class AllocationRule {
    /** Bytes a second. Below the first figure it is not the cause, whatever collecting costs. */
    private static final double NOTICEABLE = 50e6;

    private static final double HIGH = 300e6;
    /** Bytes for each second of CPU time. Ordinary requests stay well below. */
    private static final double LITTLE_BUT_GARBAGE = 1.5e9;

    private AllocationRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        Load load = facts.load();
        Load.Allocator most = load.allocator();
        boolean costsMuch = load.gcShare() >= 0.2 && load.gc() >= 0.1;
        if (most == null
                || Finding.anyAbout(graver, "heap")
                || most.bytesASecond() < (costsMuch ? NOTICEABLE : Math.max(HIGH, LITTLE_BUT_GARBAGE * most.cores()))) {
            return Stream.empty();
        }
        return Stream.of(new Finding(
                "allocation",
                "The heap has room, but " + most.name() + " allocates " + Units.bytes(most.bytesASecond()) + " a second"
                        + (costsMuch
                                ? ", and collecting takes " + Units.percent(load.gcShare()) + " of the CPU time"
                                : "")
                        + ". Look at the flame graph by allocation.",
                most.name(),
                "allocation",
                0));
    }
}
