package io.github.cputimed.autoconfigure.internal.async;

import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.StaticState;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.util.ClassUtils;

/** Chooses how to follow a method by its signature. It works without Reactor and Kotlin on the class path. */
public final class AsyncSupport implements DisposableBean {

    private static final ClassLoader LOADER = AsyncSupport.class.getClassLoader();

    static final boolean HAS_THREAD_ELEMENTS = isPresent("kotlinx.coroutines.ThreadContextElement");

    private final Ledger ledger;
    private final Overtaker overtaker = new Overtaker();
    private final Futures futures = new Futures(overtaker);
    private final @Nullable String contextKey;

    public AsyncSupport(Ledger ledger) {
        StaticState.initialise(List.of(Ending.class, ForkJoinTask.class));
        if (HAS_THREAD_ELEMENTS) {
            StaticState.initialise(List.of(Coroutines.class, SpanElement.class));
        }
        this.ledger = ledger;
        this.contextKey =
                isPresent("io.micrometer.context.ContextSnapshotFactory") ? SpanAccessor.register(ledger) : null;
    }

    public Ending endingOf(Method method) {
        Class<?> type = method.getReturnType();
        if (CompletionStage.class.isAssignableFrom(type) || type.isAssignableFrom(CompletableFuture.class)) {
            return futures;
        }
        return isPublisher(type) && isPresent("reactor.core.publisher.Mono")
                ? Publishers.endingFor(type, contextKey)
                : Ending.ON_RETURN;
    }

    /** Null unless the method is a Kotlin suspend function. */
    public @Nullable Coroutines coroutinesFor(Method method) {
        Class<?>[] parameters = method.getParameterTypes();
        return parameters.length > 0
                        && parameters[parameters.length - 1].getName().equals("kotlin.coroutines.Continuation")
                ? new Coroutines(ledger, contextKey)
                : null;
    }

    @Override
    public void destroy() {
        overtaker.close();
        if (contextKey != null) {
            SpanAccessor.unregister(contextKey);
        }
    }

    static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, LOADER);
    }

    private static boolean isPublisher(Class<?> type) {
        return isPresent("org.reactivestreams.Publisher")
                && ClassUtils.resolveClassName("org.reactivestreams.Publisher", LOADER)
                        .isAssignableFrom(type);
    }
}
