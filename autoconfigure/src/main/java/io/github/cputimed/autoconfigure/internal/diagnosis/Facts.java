package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.threads.Moment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the rules know.
 *
 * @param patience for how many nanoseconds a call may run before it is looked at
 * @param requestThreads how many threads the server may have, or zero where that is not known
 * @param ofTheCode what is known apart from any load: dearer releases, and repeated statements
 * @param heapFull the share of the heap that is in use after collection, or NaN
 */
record Facts(
        Moment now,
        long patience,
        int requestThreads,
        double heapFull,
        HeapTrend.@Nullable Growth heapGrowth,
        Load load,
        List<Rise> rises,
        List<Finding> ofTheCode,
        @Nullable String costAdvice) {
    /**
     * A route or job whose CPU time has risen.
     *
     * @param mostlyIn the timer inside it that has over half of the rise
     * @param wasWarmingUp whether the compiler was busy in the earlier period
     */
    record Rise(Change change, @Nullable String mostlyIn, boolean wasWarmingUp) {}

    /** The timer to blame for what this thread holds. All who are in a deadlock go by that of its first. */
    @Nullable
    String culprit(String thread, @Nullable String timer) {
        return now.deadlocks().stream()
                .filter(cycle -> cycle.stream().anyMatch(wait -> wait.thread().equals(thread)))
                .flatMap(List::stream)
                .flatMap(wait -> wait.chain().stream())
                .findFirst()
                .orElse(timer);
    }

    boolean hasNoRequestThreadLeft() {
        return requestThreads > 0
                && now.calls().stream()
                                .filter(call -> call.thread().contains("-exec-"))
                                .count()
                        >= requestThreads;
    }
}
