package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.TimedCode;
import io.github.cputimed.internal.writer.Turn;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One subscription as a timed call.
 *
 * @param caller the timed call that subscribed, for which the subscriber's own code works
 * @param followed whether CPU time is attributed at all
 * @param ending what to do at its end, if not simply to finish the call
 */
public record ReactiveCall(
        CallTracker tracker,
        Call shared,
        @Nullable Call caller,
        @Nullable String contextKey,
        boolean followed,
        @Nullable Consumer<Outcome> ending) {
    public ReactiveCall(
            CallTracker tracker, Call shared, @Nullable Call caller, @Nullable String contextKey, boolean followed) {
        this(tracker, shared, caller, contextKey, followed, null);
    }
    /** For a signal that travels towards the source, through the method's operators. */
    <A, E extends Throwable> @Nullable Object upstream(TimedCode<A, E> signal, A argument) throws E {
        return followed ? tracker.workFor(shared, Turn.Kind.RESTORED, signal, argument) : signal.run(argument);
    }

    /** For a signal that leaves the method's operators. */
    <A, E extends Throwable> @Nullable Object downstream(TimedCode<A, E> signal, A argument) throws E {
        return followed ? tracker.workFor(caller, Turn.Kind.TASK, signal, argument) : signal.run(argument);
    }

    void finish(Outcome outcome) {
        if (ending == null) {
            tracker.finish(shared, outcome);
        } else {
            ending.accept(outcome);
        }
    }
}
