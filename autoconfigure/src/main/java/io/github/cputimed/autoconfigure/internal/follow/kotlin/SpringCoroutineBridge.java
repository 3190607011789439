package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Objects;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.CoroutineContext;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.util.ReflectionUtils;
import reactor.core.publisher.Mono;

/**
 * Calls a suspend function past Spring's bridge to Reactor. The bridge runs it as a coroutine of its own, so a caller that
 * is cancelled would not wait for it, and it could not emit to its caller's flow.
 */
public final class SpringCoroutineBridge {
    private SpringCoroutineBridge() {}

    /** For a function that is not timed, on a proxy that is there only to time others. */
    public static Object bypass(MethodInvocation invocation) throws Throwable {
        return handBack(invocation, call(invocation));
    }

    static @Nullable Object call(MethodInvocation invocation) throws Throwable {
        Method method = BridgeMethodResolver.findBridgedMethod(invocation.getMethod());
        ReflectionUtils.makeAccessible(method);
        try {
            return method.invoke(invocation.getThis(), invocation.getArguments());
        } catch (InvocationTargetException thrown) {
            throw thrown.getTargetException();
        }
    }

    /**
     * The proxy awaits whatever it is given, on the last argument. Awaiting a ready value on a continuation that nobody
     * can cancel gives that value at once, even if it is the mark for "suspended".
     */
    static Object handBack(MethodInvocation invocation, @Nullable Object result) throws ReflectiveOperationException {
        @Nullable Object[] arguments = invocation.getArguments();
        Object caller = Objects.requireNonNull(arguments[arguments.length - 1]);
        arguments[arguments.length - 1] = new Unused();
        boolean isFailedResult = result != null && result.getClass().getName().equals("kotlin.Result$Failure");
        return Mono.justOrEmpty(isFailedResult ? resumeWithBoxed(caller, result) : result);
    }

    /** Awaiting would throw a failed {@code kotlin.Result} that the function returned. A resumed caller expects it boxed. */
    @SuppressWarnings("unchecked") // The compiler of the suspend function has checked the result's type.
    private static Object resumeWithBoxed(Object caller, @Nullable Object result) throws ReflectiveOperationException {
        Object boxed = kotlin.Result.class.getMethod("box-impl", Object.class).invoke(null, result);
        IntrinsicsKt.intercepted((Continuation<Object>) caller).resumeWith(boxed);
        return IntrinsicsKt.getCOROUTINE_SUSPENDED();
    }

    private static final class Unused implements Continuation<Object> {
        @Override
        public CoroutineContext getContext() {
            return EmptyCoroutineContext.INSTANCE;
        }

        @Override
        public void resumeWith(Object result) {}
    }
}
