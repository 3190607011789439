package io.github.cputimed.autoconfigure.internal.follow;

import io.github.cputimed.autoconfigure.internal.follow.futures.CallbackOrderKeeper;
import io.github.cputimed.autoconfigure.internal.follow.futures.FutureTiming;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.CallContextElement;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.CoroutineTiming;
import io.github.cputimed.autoconfigure.internal.follow.kotlin.SpringCoroutineBridge;
import io.github.cputimed.autoconfigure.internal.follow.mvc.MvcAsyncResults;
import io.github.cputimed.autoconfigure.internal.follow.propagation.CallThreadLocalAccessor;
import io.github.cputimed.autoconfigure.internal.follow.reactor.PublisherTiming;
import io.github.cputimed.autoconfigure.internal.follow.reactor.ReactorPropagation;
import io.github.cputimed.autoconfigure.internal.follow.reactor.Subscriptions;
import io.github.cputimed.autoconfigure.internal.follow.reactor.TimedSubscriber;
import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import io.github.cputimed.internal.guard.StaticState;
import io.github.cputimed.internal.tracking.AsyncCompletion;
import io.github.cputimed.internal.tracking.CallTracker;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.env.Environment;

/** Chooses how to follow a method by its signature. It works without Reactor and Kotlin on the class path. */
public final class AsyncSupport {

    private final CallTracker tracker;
    private final Environment environment;
    private final CallbackOrderKeeper overtaker = new CallbackOrderKeeper();
    private final FutureTiming futures;
    private final @Nullable String contextKey;

    public AsyncSupport(CallTracker tracker, Environment environment) {
        StaticState.initialise(List.of(ForkJoinTask.class));
        if (OptionalLibraries.THREAD_ELEMENTS) {
            StaticState.initialise(List.of(CoroutineTiming.class, CallContextElement.class));
        }
        if (OptionalLibraries.REACTOR) {
            StaticState.initialise(List.of(TimedSubscriber.class));
        }
        this.tracker = tracker;
        this.futures = new FutureTiming(tracker, overtaker);
        this.environment = environment;
        this.contextKey = OptionalLibraries.has("io.micrometer.context.ContextSnapshotFactory")
                ? CallThreadLocalAccessor.register(tracker)
                : null;
    }

    /** Null where a call ends when its method returns. */
    public @Nullable AsyncCompletion endingOf(Method method) {
        Class<?> type = method.getReturnType();
        AsyncCompletion ending = endingOf(type);
        return OptionalLibraries.MVC ? MvcAsyncResults.endingFor(type, ending, tracker) : ending;
    }

    private @Nullable AsyncCompletion endingOf(Class<?> type) {
        if (CompletionStage.class.isAssignableFrom(type) || type.isAssignableFrom(CompletableFuture.class)) {
            return futures;
        }
        return OptionalLibraries.isPublisher(type)
                ? PublisherTiming.endingFor(
                        tracker, type, contextKey, ReactorPropagation.whatIsMissing(environment, contextKey != null))
                : null;
    }

    public static boolean isPublisher(Class<?> type) {
        return OptionalLibraries.isPublisher(type);
    }

    /** Only where the application has Reactor. */
    public Subscriptions subscriptions() {
        return new Subscriptions(
                tracker, contextKey, ReactorPropagation.whatIsMissing(environment, contextKey != null));
    }

    /** Null unless the method is a Kotlin suspend function. */
    public @Nullable CoroutineTiming coroutinesFor(Method method) {
        return OptionalLibraries.isSuspending(method) ? new CoroutineTiming(tracker, contextKey) : null;
    }

    /** Whether Spring's proxy would run the method in a coroutine of its own, and {@link SpringCoroutineBridge} can spare it that. */
    public static boolean isBridgedBySpring(Method method) {
        return OptionalLibraries.COROUTINE_BRIDGE
                && OptionalLibraries.isSuspending(method)
                && !new MethodParameter(method, -1).getParameterType().getName().equals("kotlinx.coroutines.flow.Flow");
    }

    public void close() {
        overtaker.close();
        if (contextKey != null) {
            CallThreadLocalAccessor.unregister(contextKey);
        }
    }
}
