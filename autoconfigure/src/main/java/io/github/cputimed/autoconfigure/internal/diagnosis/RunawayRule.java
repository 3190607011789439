package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A call that computes on and on. */
final class RunawayRule {
    /** Until a job has ended once, nothing says how long it should take. */
    private static final long FIRST_RUN_OF_A_JOB = Duration.ofMinutes(10).toNanos();
    /** So many calls of a route say what is usual for it. One or two may have been runaways. */
    private static final int ENOUGH_CALLS = 3;

    private RunawayRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        Set<String> told = new HashSet<>();
        return facts.now().calls().stream()
                .filter(call -> isRunningAway(call, facts) && told.add(call.name()))
                .map(call -> {
                    long others = facts.now().calls().stream()
                                    .filter(other -> other.name().equals(call.name()) && isRunningAway(other, facts))
                                    .count()
                            - 1;
                    return new Finding(
                            "runaway",
                            call.name() + " has "
                                    + (call.cpu() < 0
                                            ? "run for " + Words.seconds(call.age())
                                            : "computed for " + Words.seconds(call.cpu()))
                                    + Words.in(call.ownFrame())
                                    + (others == 0 ? "" : ", and " + others + " more of its calls run away too")
                                    + ". Look at its frames, or look inside it.",
                            call.timer(),
                            "now",
                            call.age());
                });
    }

    /** On a crowded machine even a runaway gets only a part of a core. */
    static boolean computes(RunningCall call) {
        return call.state() == RunningCall.State.RUNNING && (call.cpu() < 0 || call.cpu() > call.age() / 20);
    }

    private static boolean isRunningAway(RunningCall call, Facts facts) {
        boolean isJob = call.origin() == RunningCall.Origin.JOB
                || (call.origin() == RunningCall.Origin.UNKNOWN
                        && !call.chain().isEmpty()
                        && !call.chain().get(0).isRoute());
        long allowed = call.usual().calls() >= (isJob ? 1 : ENOUGH_CALLS)
                ? 3 * call.usual().wall()
                : isJob ? FIRST_RUN_OF_A_JOB : 0;
        return computes(call)
                && call.origin() != RunningCall.Origin.STREAM
                && call.age() >= Math.max(facts.patience(), allowed);
    }
}
