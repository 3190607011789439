package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The rules, the gravest first. Each sees what those before it found, so that a cause outranks its symptoms. */
final class Diagnosis {
    private static final int MOST_OF_A_KIND = 3;

    /** These are about a moment, and the others about a period. */
    private static final List<Rule> OF_A_MOMENT = List.of(
            DeadlockRule::find,
            HeapRule::find,
            ConnectionsRule::find,
            QueueRule::find,
            RunawayRule::find,
            StuckRule::find);

    private static final List<Rule> OF_A_PERIOD = List.of(
            AllocationRule::find,
            ProcessorsRule::find,
            ChangeRule::find,
            ofTheCode("release"),
            ofTheCode("repeat"),
            OverheadRule::find);

    private interface Rule {
        Stream<Finding> find(Facts facts, List<Finding> graver);
    }

    private Diagnosis() {}

    static List<Finding> ofTheMoment(Facts facts) {
        return apply(OF_A_MOMENT, facts, List.of());
    }

    /** Adds to what was found of its moments. */
    static List<Finding> ofThePeriod(Facts facts, List<Finding> ofMoments) {
        return apply(OF_A_PERIOD, facts, ofMoments);
    }

    private static Rule ofTheCode(String kind) {
        return (facts, graver) ->
                facts.ofTheCode().stream().filter(finding -> finding.kind().equals(kind));
    }

    private static List<Finding> apply(List<Rule> rules, Facts facts, List<Finding> graver) {
        List<Finding> found = new ArrayList<>(graver);
        rules.forEach(rule ->
                found.addAll(rule.find(facts, found).limit(MOST_OF_A_KIND).toList()));
        return found;
    }
}
