package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.HeldConnections;
import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.PoolGauge;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A pool that has no connection to give. Its gauge tells whether calls hold them all, or none can be made. */
final class ConnectionsRule {
    static final String SUBJECT = "at connection";

    private ConnectionsRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        Moment.Connections known = facts.now().connections();
        List<RunningCall> waiting = facts.now().calls().stream()
                .filter(call -> call.place().kind() == Place.Kind.CONNECTION)
                .toList();
        boolean isAQueue = !waiting.isEmpty() && Queues.isOne(waiting, facts);
        boolean anyIsFull = known.pools().stream().anyMatch(PoolGauge::isFull);
        if (!known.pools().isEmpty() && !anyIsFull) {
            return isAQueue ? Stream.of(outOfReach(waiting, facts)) : Stream.empty();
        }
        List<RunningCall> holders = facts.now().calls().stream()
                .filter(call -> counts(call.connections(), anyIsFull))
                .sorted(Comparator.comparingLong(call -> -call.connections().nanos()))
                .toList();
        HeldConnections.Holding stray =
                counts(known.outsideCalls(), anyIsFull) ? known.outsideCalls() : HeldConnections.Holding.NONE;
        long allHeldFor = Stream.concat(holders.stream().map(RunningCall::connections), Stream.of(stray))
                .filter(holding -> holding.count() > 0)
                .mapToLong(HeldConnections.Holding::nanos)
                .min()
                .orElse(0);
        // A job may well use a whole pool, as long as nobody else asks.
        boolean staysDry = anyIsFull
                && allHeldFor >= facts.patience()
                && ((known.sinceRefusal() >= 0 && known.sinceRefusal() < allHeldFor)
                        || (!holders.isEmpty()
                                && holders.stream()
                                        .allMatch(call -> call.origin() == RunningCall.Origin.REQUEST
                                                && Queues.isOverdue(call, facts))));
        if (!isAQueue && !staysDry) {
            return Stream.empty();
        }
        String text = (isAQueue ? Queues.words(waiting) + "." : "The pool has no database connection left.")
                + heldBy(holders)
                + heldOutsideCalls(stray)
                + Queues.threadsLeft(facts)
                + (!holders.isEmpty() || stray.count() > 0
                        ? " Look at what the holder is doing."
                        : anyIsFull
                                ? " The pool is full, but no timed call holds one."
                                : " No timed call holds one. The database may be out of reach, or cputimed.auto may lack sql.");
        String name = !holders.isEmpty()
                ? facts.culprit(holders.get(0).thread(), holders.get(0).timer())
                : stray.takenBy() == null ? null : stray.takenBy().name();
        return Stream.of(new Finding("queue", text, name, "now", isAQueue ? Queues.longestWait(waiting) : allHeldFor)
                .about(SUBJECT));
    }

    private static boolean counts(HeldConnections.Holding holding, boolean anyIsFull) {
        return holding.count() > 0 && holding.areScarce() == anyIsFull;
    }

    private static Finding outOfReach(List<RunningCall> waiting, Facts facts) {
        List<PoolGauge> pools = facts.now().connections().pools();
        String text = Queues.words(waiting) + ". "
                + (pools.size() == 1
                        ? "The pool has " + pools.get(0).inUse() + " of its "
                                + pools.get(0).most() + " in use"
                        : "No pool is full")
                + ", so new connections cannot be made." + Queues.threadsLeft(facts)
                + " Look at whether the database is up, can be reached, and accepts connections.";
        return new Finding("queue", text, null, "now", Queues.longestWait(waiting)).about(SUBJECT);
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
                        RunningCall::innermost,
                        TreeMap::new,
                        Collectors.summingInt(call -> call.connections().count())))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(place -> place.getValue() + " in " + place.getKey() + ", and the oldest ")
                .orElse("");
        int held = holders.stream().mapToInt(call -> call.connections().count()).sum();
        long idle = oldest.connections().idle();
        return " " + held
                + (held == 1
                        ? " connection is held "
                        : most.isEmpty() ? " connections are held " : " connections are held: ")
                + most
                + "by " + Words.call(oldest) + " for "
                + Words.seconds(oldest.connections().nanos())
                + (Words.where(oldest).isEmpty() ? "" : ", now" + Words.where(oldest)) + "."
                + (idle < Queues.SECOND
                        ? ""
                        : " That connection has run no statement for " + Words.seconds(idle) + ".");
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
}
