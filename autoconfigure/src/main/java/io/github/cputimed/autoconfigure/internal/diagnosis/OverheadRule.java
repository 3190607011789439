package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.List;
import java.util.stream.Stream;

/** Timing that itself costs enough to be worth a change of settings. */
final class OverheadRule {
    private static final double NOTICEABLE_CORES = 0.1;

    private OverheadRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        String advice = facts.costAdvice();
        // In trouble, reading the waits is dear and is also what explains the trouble.
        boolean isCalm = graver.stream().allMatch(finding -> finding.kind().equals("repeat"));
        return advice != null
                        && isCalm
                        && facts.load().own() >= NOTICEABLE_CORES
                        && !facts.load().isWarmingUp()
                ? Stream.of(new Finding("overhead", advice, null, "process", 0))
                : Stream.empty();
    }
}
