package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Many calls that wait at one place, with whoever holds what they wait for. */
final class QueueRule {
    private static final int FEWEST = 3;
    private static final long SECOND = 1_000_000_000;
    /** The calls must have waited for this long together. */
    private static final long TOGETHER = 10 * SECOND;

    private QueueRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        List<List<RunningCall>> queues = facts.now().groups().stream()
                .filter(calls -> isAQueue(calls, facts))
                .toList();
        boolean poolIsDry =
                queues.stream().anyMatch(calls -> calls.get(0).place().kind() == Place.Kind.CONNECTION);
        // Those who wait with a connection in hand are named as its holders.
        return queues.stream()
                .filter(calls -> !poolIsDry
                        || calls.get(0).place().kind() == Place.Kind.CONNECTION
                        || calls.stream().anyMatch(call -> call.connectionHeld() < 0))
                .sorted(Comparator.comparingInt(calls -> -calls.size()))
                .map(calls -> finding(calls, facts));
    }

    static boolean isAQueue(List<RunningCall> calls, Facts facts) {
        RunningCall oldest = calls.get(0);
        long longest = longestWait(calls);
        if (calls.size() < FEWEST
                || longest < SECOND
                || calls.stream().mapToLong(RunningCall::waited).sum() < TOGETHER) {
            return false;
        }
        long usual = oldest.usualHere().wall();
        return switch (oldest.place().kind()) {
            case COMPUTING -> false;
            case CONNECTION, LOCK, POOL -> true;
            case OUTGOING -> longest > 3 * usual || facts.hasNoRequestThreadLeft();
            // Long polls and idle streams wait like this on purpose.
            case OTHER ->
                (usual >= 0 && longest > 10 * usual && oldest.origin() != RunningCall.Origin.STREAM)
                        || facts.hasNoRequestThreadLeft();
        };
    }

    private static Finding finding(List<RunningCall> calls, Facts facts) {
        RunningCall oldest = calls.get(0);
        Place place = oldest.place();
        List<RunningCall> holders = facts.now().calls().stream()
                .filter(call -> call.connectionHeld() >= 0
                        && (place.kind() == Place.Kind.CONNECTION
                                || (place.kind() == Place.Kind.OUTGOING && oldest.connectionHeld() >= 0)))
                .sorted(Comparator.comparingLong(RunningCall::connectionHeld).reversed())
                .toList();
        Place.Holder owner = place.holder();
        HeldConnections.Holding stray =
                place.kind() == Place.Kind.CONNECTION ? facts.now().outsideCalls() : HeldConnections.Holding.NONE;
        String text =
                calls.size() + " calls " + Words.doing(place) + ", the oldest for " + Words.seconds(longestWait(calls))
                        + (place.kind() == Place.Kind.CONNECTION
                                ? ""
                                : " (" + oldest.name() + Words.in(oldest.ownFrame()) + ")")
                        + "."
                        + (owner == null
                                ? ""
                                : " It is held by " + Words.thread(owner.thread(), owner.chain())
                                        + Words.in(owner.ownFrame()) + ".")
                        + heldBy(holders) + heldOutsideCalls(stray)
                        + (facts.hasNoRequestThreadLeft() ? " No request thread is left." : "")
                        + (owner != null || !holders.isEmpty() || stray.count() > 0
                                ? " Look at what the holder is doing."
                                : place.kind() == Place.Kind.CONNECTION
                                        ? " No timed call holds one. The database may be out of reach, or cputimed.auto may lack sql."
                                        : " Look at their frames.");
        String name = owner != null && !owner.chain().isEmpty()
                ? owner.chain().get(0)
                : holders.isEmpty() ? oldest.timer() : holders.get(0).timer();
        return new Finding("queue", text, name, "now", longestWait(calls));
    }

    /** The holders come oldest first. */
    private static String heldBy(List<RunningCall> holders) {
        if (holders.isEmpty()) {
            return "";
        }
        RunningCall oldest = holders.get(0);
        String most = holders.stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        RunningCall::innermost, TreeMap::new, Collectors.summingInt(RunningCall::connections)))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(place -> place.getValue() + " in " + place.getKey() + ", and the oldest ")
                .orElse("");
        int held = holders.stream().mapToInt(RunningCall::connections).sum();
        return " " + held
                + (held == 1
                        ? " connection is held "
                        : most.isEmpty() ? " connections are held " : " connections are held: ")
                + most
                + "by " + oldest.name() + " for " + Words.seconds(oldest.connectionHeld())
                + (oldest.ownFrame() == null ? "" : ", now" + Words.in(oldest.ownFrame())) + "."
                + (oldest.connectionIdle() < SECOND
                        ? ""
                        : " That connection has run no statement for " + Words.seconds(oldest.connectionIdle()) + ".");
    }

    /** They may have leaked. */
    private static String heldOutsideCalls(HeldConnections.Holding stray) {
        return stray.count() == 0
                ? ""
                : " No open call has " + stray.count() + " of the held connections; the oldest was taken "
                        + Words.seconds(stray.nanos()) + " ago"
                        + (stray.takenBy() == null
                                ? ""
                                : " by " + stray.takenBy().name()) + ", and not given back.";
    }

    private static long longestWait(List<RunningCall> calls) {
        return calls.stream().mapToLong(RunningCall::waited).max().orElse(0);
    }
}
