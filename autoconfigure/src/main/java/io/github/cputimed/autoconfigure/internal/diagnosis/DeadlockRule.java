package io.github.cputimed.autoconfigure.internal.diagnosis;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Threads that wait for each other's locks. */
final class DeadlockRule {
    private DeadlockRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        return facts.now().deadlocks().stream()
                .map(cycle -> new Finding(
                        "deadlock",
                        cycle.stream()
                                .map(wait -> Words.thread(wait.thread(), wait.chain()) + " waits"
                                        + (wait.ownFrame() == null ? "" : Words.in(wait.ownFrame()) + ",")
                                        + " for a lock that " + wait.holder() + " holds")
                                .collect(Collectors.joining(
                                        ", and ",
                                        "There is a deadlock: ",
                                        ". Look at the order in which they take these locks.")),
                        cycle.stream()
                                .flatMap(wait -> wait.chain().stream())
                                .findFirst()
                                .orElse(null),
                        "now",
                        0));
    }
}
