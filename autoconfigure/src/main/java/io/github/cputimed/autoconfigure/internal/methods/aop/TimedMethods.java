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

    private final TimedMethodInventory inventory;
    private final Map<Method, Known> entries = new ConcurrentHashMap<>();
    private final Supplier<TimingRuntime> running;

    /** Beans of several classes may inherit one method, so entries form a chain. */
    private record Known(
            Class<?> beanClass,
            @Nullable TimedMethod timed,
            @Nullable Known next) {}

    TimedMethods(TimedMethodInventory inventory, Supplier<TimingRuntime> running) {
        this.running = running;
        this.inventory = inventory;
    }

    @Nullable
    TimedMethod find(MethodInvocation invocation) {
        Method method = invocation.getMethod();
        Object target = invocation.getThis();
        Class<?> beanClass = target == null ? method.getDeclaringClass() : target.getClass();
        for (Known entry = entries.get(method); entry != null; entry = entry.next) {
            if (entry.beanClass == beanClass) {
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
        entries.compute(method, (key, next) -> new Known(beanClass, timed, next));
        return timed;
    }
}
