package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A call that waits far longer than is usual for its timer, where no graver finding explains that. */
final class StuckRule {
    private static final int FAR_LONGER = 10;

    private StuckRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        if (Finding.anyOf(graver, "heap")) {
            return Stream.empty();
        }
        Set<String> explained = graver.stream()
                .map(Finding::name)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(HashSet::new));
        Set<String> deadlocked = facts.now().deadlocks().stream()
                .flatMap(List::stream)
                .map(Moment.Deadlocked::thread)
                .collect(Collectors.toSet());
        boolean anyQueue = Finding.anyOf(graver, "queue");
        return facts.now().groups().stream()
                .filter(calls -> !QueueRule.isAQueue(calls, facts))
                .flatMap(List::stream)
                .filter(call -> isStuck(call, facts)
                        && !deadlocked.contains(call.thread())
                        && !(anyQueue && call.connectionHeld() >= 0)
                        && explained.add(call.name()))
                .map(call -> new Finding(
                        "stuck",
                        call.name() + " has held a thread for " + Words.seconds(call.age()) + ", and usually takes "
                                + Words.seconds(call.usual().wall()) + ". It waits"
                                + (call.ownFrame() == null ? " in " + call.innermost() : Words.in(call.ownFrame()))
                                + "; look at its frames.",
                        call.timer(),
                        "now",
                        call.age()));
    }

    private static boolean isStuck(RunningCall call, Facts facts) {
        return !RunawayRule.computes(call)
                && call.origin() != RunningCall.Origin.STREAM
                && call.usual().calls() > 0
                && call.age()
                        >= Math.max(facts.patience(), FAR_LONGER * call.usual().wall());
    }
}
