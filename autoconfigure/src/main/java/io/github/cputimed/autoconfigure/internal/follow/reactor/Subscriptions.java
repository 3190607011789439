package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.tracking.CallTracker;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;

/** Lets code that opens its own calls have a {@code Mono} work for one. */
public final class Subscriptions {
    private final CallTracker tracker;
    private final @Nullable String contextKey;
    private final String whyNotPropagated;

    public Subscriptions(CallTracker tracker, @Nullable String contextKey, String whyNotPropagated) {
        this.tracker = tracker;
        this.contextKey = contextKey;
        this.whyNotPropagated = whyNotPropagated;
    }

    /**
     * The source's operators work for the call, and its subscriber for another. It must be subscribed to only once.
     *
     * @param ending told how the subscription ended, perhaps twice
     */
    public <T> Mono<T> workingFor(Call call, @Nullable Call subscribers, Mono<T> source, Consumer<Outcome> ending) {
        return new MonoOperator<T, T>(source) {
            @Override
            public void subscribe(CoreSubscriber<? super T> subscriber) {
                TimedSubscriber.subscribe(
                        source,
                        subscriber,
                        new ReactiveCall(tracker, call, subscribers, contextKey, true, ending),
                        true);
                // What ended while it was being subscribed to has all been seen, with or without propagation.
                if (!call.isFinished() && !isPropagated()) {
                    call.usage().leaveOutCpu(whyNotPropagated);
                }
            }
        };
    }

    private boolean isPropagated() {
        try {
            return contextKey != null && ReactorPropagation.isOn();
        } catch (Throwable fault) {
            tracker.fault(fault);
            return false;
        }
    }
}
