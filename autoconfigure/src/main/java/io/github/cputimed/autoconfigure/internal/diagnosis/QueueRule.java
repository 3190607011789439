package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Calls that wait at one place, with whoever holds what they wait for. Those who wait for a connection are {@link ConnectionsRule}'s. */
final class QueueRule {
    private QueueRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        boolean poolIsDry = Finding.anyAbout(graver, ConnectionsRule.SUBJECT);
        // Those who wait with a connection in hand have been named as its holders.
        return facts.now().groups().stream()
                .filter(calls -> calls.get(0).place().kind() != Place.Kind.CONNECTION && Queues.isOne(calls, facts))
                .filter(calls -> !poolIsDry
                        || calls.get(0).place().holder() != null
                        || calls.stream().anyMatch(call -> call.connections().count() == 0))
                .sorted(Comparator.comparingInt(calls -> -calls.size()))
                .map(calls -> finding(calls, facts));
    }

    private static Finding finding(List<RunningCall> calls, Facts facts) {
        RunningCall oldest = calls.get(0);
        Place place = oldest.place();
        Place.Holder owner = place.holder();
        RunningCall carried = place.kind() != Place.Kind.CARRIER
                ? null
                : facts.now().calls().stream()
                        .filter(RunningCall::hasACarrier)
                        .max(Comparator.comparingLong(call -> call.times().computed()))
                        .orElse(null);
        String advice = " Look at their frames.";
        String name = oldest.timer();
        if (owner != null) {
            advice = " It is held by " + Words.thread(owner.thread(), owner.chain())
                    + (owner.tookItIn() == null ? "" : ", which took it" + Words.in(owner.tookItIn()))
                    + (owner.ownFrame() == null || owner.ownFrame().equals(owner.tookItIn())
                            ? ""
                            : ", now" + Words.in(owner.ownFrame()))
                    + ". Look at what the holder is doing.";
            name = facts.culprit(
                    owner.thread(),
                    owner.chain().isEmpty() ? null : owner.chain().get(0));
        } else if (place.kind() == Place.Kind.CARRIER) {
            advice = carried == null
                    ? " No timed call has one. Look at what else runs on virtual threads."
                    : " One is taken by " + Words.call(carried) + Words.where(carried)
                            + ". Look at what that is doing.";
            name = carried == null ? null : carried.timer();
        }
        String text = Queues.words(calls)
                + (place.kind() == Place.Kind.CARRIER ? "" : " (" + oldest.name() + Words.in(oldest.ownFrame()) + ")")
                + "."
                + Queues.threadsLeft(facts) + advice;
        return new Finding("queue", text, name, "now", Queues.longestWait(calls)).about(Queues.subjectOf(place));
    }
}
