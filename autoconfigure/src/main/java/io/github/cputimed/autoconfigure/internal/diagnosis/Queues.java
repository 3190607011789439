package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Place;
import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.internal.timers.Usual;
import java.util.List;

/** What the rules have in common about the calls at one place, which come oldest first. */
final class Queues {
    static final long SECOND = 1_000_000_000;

    private static final int FEWEST = 3;

    /** The calls must have waited for this long together. */
    private static final long TOGETHER = 10 * SECOND;

    private Queues() {}

    static boolean isOne(List<RunningCall> calls, Facts facts) {
        Place place = calls.get(0).place();
        List<RunningCall> waiting = calls.stream()
                .filter(call -> place.kind().isBehindOthers() || isMeantToEnd(call))
                .toList();
        long longest = longestWait(waiting);
        boolean areMany = waiting.size() >= FEWEST
                && longest >= SECOND
                && waiting.stream().mapToLong(call -> call.times().waited()).sum() >= TOGETHER;
        Usual.Times usual = calls.get(0).usualHere();
        return switch (place.kind()) {
            case COMPUTING -> false;
            // Even one call that waits there for long is somebody's victim.
            case CONNECTION, CARRIER -> areMany || longest >= facts.patience();
            case LOCK ->
                areMany || (place.holder() != null && waiting.stream().anyMatch(call -> isOverdue(call, facts)));
            case POOL -> areMany;
            case OUTGOING -> areMany && (longest > usual.limit(3) || facts.hasNoRequestThreadLeft());
            // Long polls wait like this on purpose.
            case OTHER ->
                areMany && ((usual.calls() > 0 && longest > usual.limit(10)) || facts.hasNoRequestThreadLeft());
        };
    }

    /** Whether it has spent far longer at its kind of place than the whole call usually takes. */
    static boolean isOverdue(RunningCall call, Facts facts) {
        return call.origin() != RunningCall.Origin.STREAM
                && call.usual().calls() > 0
                && call.times().atSuchPlaces()
                        >= Math.max(facts.patience(), call.usual().limit(10));
    }

    static long longestWait(List<RunningCall> calls) {
        return calls.stream().mapToLong(call -> call.times().waited()).max().orElse(0);
    }

    static String words(List<RunningCall> calls) {
        return Words.calls(calls.size(), Words.doing(calls.get(0).place()))
                + (calls.size() == 1 ? ", so far for " : ", the oldest for ")
                + Words.seconds(longestWait(calls));
    }

    static String threadsLeft(Facts facts) {
        return facts.hasNoRequestThreadLeft() ? " No request thread is left." : "";
    }

    /** The locks of one class are one subject, as there may be one for each row of a table. */
    static String subjectOf(Place place) {
        return "at " + place.name().replaceFirst("@\\p{XDigit}+$", "");
    }

    /** A worker that has never ended may well be waiting for its next message. */
    private static boolean isMeantToEnd(RunningCall call) {
        return call.origin() == RunningCall.Origin.REQUEST
                || (call.origin() == RunningCall.Origin.JOB && call.usual().calls() > 0);
    }
}
