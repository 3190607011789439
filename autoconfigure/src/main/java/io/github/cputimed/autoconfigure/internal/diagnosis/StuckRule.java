package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A call that waits far longer than is usual for its timer, where no graver finding explains that. Time in a queue does not count. */
final class StuckRule {
    private StuckRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        if (HeapRule.explainsTheRest(graver)) {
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
        boolean poolIsDry = Finding.anyAbout(graver, ConnectionsRule.SUBJECT);
        return facts.now().groups().stream()
                .filter(calls -> !Queues.isOne(calls, facts))
                .flatMap(List::stream)
                .filter(call -> mayBeStuckAt(call.place().kind())
                        && Queues.isOverdue(call, facts)
                        && !deadlocked.contains(call.thread())
                        && !(poolIsDry && call.connections().count() > 0)
                        && explained.add(call.name()))
                .map(call -> new Finding(
                                "stuck",
                                Words.call(call) + " has waited for "
                                        + Words.seconds(call.times().atSuchPlaces()) + Words.where(call)
                                        + ", and usually takes "
                                        + Words.seconds(call.usual().wall()) + ". Look at its frames.",
                                call.timer(),
                                "now",
                                call.times().atSuchPlaces())
                        .about(Queues.subjectOf(call.place())));
    }

    private static boolean mayBeStuckAt(Place.Kind kind) {
        return kind != Place.Kind.COMPUTING && kind != Place.Kind.CONNECTION && kind != Place.Kind.CARRIER;
    }
}
