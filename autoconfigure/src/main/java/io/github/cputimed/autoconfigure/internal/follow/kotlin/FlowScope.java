package io.github.cputimed.autoconfigure.internal.follow.kotlin;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import java.lang.reflect.Method;
import kotlin.coroutines.jvm.internal.CoroutineStackFrame;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** A flow refuses a value that is emitted with another context than it was collected with, even by one element of ours. */
final class FlowScope {
    private static final int MAX_FRAMES = 256;

    private FlowScope() {}

    /** Whether the call comes from a flow, and is given a collector or other suspending code through which to emit. */
    static boolean mayEmit(@Nullable Object[] arguments) {
        int last = arguments.length - 1;
        if (last == 0 || !isInAFlow(arguments[last])) {
            return false;
        }
        for (int i = 0; i < last; i++) {
            Object argument = arguments[i];
            if (argument != null && suspends(argument.getClass())) {
                return true;
            }
        }
        return false;
    }

    private static boolean isInAFlow(@Nullable Object continuation) {
        Object frame = continuation;
        for (int i = 0; frame instanceof CoroutineStackFrame inner; i++) {
            if (i == MAX_FRAMES || inner.getClass().getName().startsWith("kotlinx.coroutines.flow.")) {
                return true;
            }
            frame = inner.getCallerFrame();
        }
        return false;
    }

    private static boolean suspends(Class<?> type) {
        for (Class<?> owner = type; owner != null && owner.getClassLoader() != null; owner = owner.getSuperclass()) {
            // Spring keeps these, so a class is read once.
            for (Method method : ReflectionUtils.getDeclaredMethods(owner)) {
                if (OptionalLibraries.isSuspending(method)) {
                    return true;
                }
            }
        }
        return kotlin.Function.class.isAssignableFrom(type);
    }
}
