package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.RunningCall;
import io.github.cputimed.internal.timers.Usual;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A call that computes on and on. It is judged by its CPU time, so one that has waited or is short of a processor is none. */
final class RunawayRule {
    /** Until a job has ended once, nothing says how long it should take. */
    private static final long FIRST_RUN_OF_A_JOB = Duration.ofMinutes(10).toNanos();

    private static final int FAR_MORE = 3;

    private RunawayRule() {}

    static Stream<Finding> find(Facts facts, List<Finding> graver) {
        return facts.now().calls().stream()
                .filter(call -> isRunningAway(call, facts))
                .collect(Collectors.groupingBy(RunningCall::name, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(calls -> finding(calls.get(0), calls.size() - 1));
    }

    private static Finding finding(RunningCall call, int others) {
        return new Finding(
                "runaway",
                Words.call(call) + " has computed for " + (call.cpu() < 0 ? "about " : "")
                        + Words.seconds(call.times().computed())
                        + (call.ownFrame() == null ? Words.where(call) : Words.in(call.ownFrame()))
                        + (others == 0 ? "" : ", and " + others + " more of its calls run away too")
                        + ". Look at its frames, or look inside it.",
                call.timer(),
                "now",
                call.times().atSuchPlaces());
    }

    private static boolean isRunningAway(RunningCall call, Facts facts) {
        Usual.Times usual = call.usual();
        RunningCall.Times times = call.times();
        // On a crowded machine even a runaway gets only a part of a core.
        long allowed = usual.calls() > 0
                ? Math.max(facts.patience() / 5, FAR_MORE * (usual.cpu() < 0 ? usual.wall() : usual.cpu()))
                : call.origin() == RunningCall.Origin.JOB ? FIRST_RUN_OF_A_JOB : facts.patience();
        return call.state() == RunningCall.State.RUNNING
                && call.origin() != RunningCall.Origin.STREAM
                && times.computed() >= allowed
                && Math.max(times.atSuchPlaces(), times.computed())
                        >= Math.max(facts.patience(), usual.limit(FAR_MORE));
    }
}
