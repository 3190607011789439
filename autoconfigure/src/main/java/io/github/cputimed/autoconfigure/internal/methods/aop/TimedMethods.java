package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.methods.inventory.TimedMethodInventory;
import io.github.cputimed.autoconfigure.internal.methods.selection.MethodSpec;
import io.github.cputimed.internal.guard.StackHeadroom;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Finds the timer of an invocation. All the searching is done once for each class and method. */
final class TimedMethods {

    private static final int RECENT = 1_024;

    private final TimedMethodInventory inventory;
    private final Map<Method, Known> entries = new ConcurrentHashMap<>();
    private final Supplier<TimingRuntime> running;

    /** By the method's identity, as hashing and comparing one takes several cache misses. The first to come keeps its slot. */
    private final @Nullable Known[] recent = new Known[RECENT];

    /** Beans of several classes may inherit one method, so entries form a chain. */
    private record Known(
            Method method,
            Class<?> beanClass,
            @Nullable TimedMethod timed,
            @Nullable Known next) {}

    TimedMethods(TimedMethodInventory inventory, Supplier<TimingRuntime> running) {
        this.running = running;
        this.inventory = inventory;
    }

    @SuppressWarnings("ReferenceEquality") // A proxy class passes the same object for each call of a method.
    @Nullable
    TimedMethod find(MethodInvocation invocation) {
        Method method = invocation.getMethod();
        Object target = invocation.getThis();
        Class<?> beanClass = target == null ? method.getDeclaringClass() : target.getClass();
        int slot = System.identityHashCode(method) & (RECENT - 1);
        Known last = recent[slot];
        if (last != null && last.method == method && last.beanClass == beanClass) {
            return last.timed;
        }
        for (Known entry = entries.get(method); entry != null; entry = entry.next) {
            if (entry.beanClass == beanClass) {
                if (last == null) {
                    recent[slot] = new Known(method, beanClass, entry.timed, null);
                }
                return entry.timed;
            }
        }
        return resolve(method, beanClass);
    }

    @SuppressWarnings("EmptyCatch") // Without an engine, as in a context that is closing, there is nobody to tell.
    void fault(Throwable fault) {
        try {
            running.get().engine().warnings().fault(fault);
        } catch (Throwable ignored) {
        }
    }

    private @Nullable TimedMethod resolve(Method method, Class<?> beanClass) {
        if (!StackHeadroom.isLeft()) {
            return null;
        }
        MethodSpec spec = inventory.specFor(method, beanClass);
        TimedMethod timed = spec == null ? null : new TimedMethod(spec, running.get());
        // Threads that race here each add an entry; either will do.
        entries.compute(method, (key, next) -> new Known(method, beanClass, timed, next));
        return timed;
    }
}
