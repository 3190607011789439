package io.github.cputimed.autoconfigure.internal.aop;

import io.github.cputimed.autoconfigure.internal.async.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.select.Inventory;
import io.github.cputimed.autoconfigure.internal.select.MethodSpec;
import io.github.cputimed.internal.ledger.Headroom;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;

/** Finds the timer of an invocation. All the searching is done once for each class and method. */
final class TimedMethods {

    private final Inventory inventory;
    private final Map<Method, Entry> entries = new ConcurrentHashMap<>();
    private final Supplier<AsyncSupport> async;

    /** Beans of several classes may inherit one method, so entries form a chain. */
    private record Entry(
            Class<?> beanClass,
            @Nullable TimedMethod timed,
            @Nullable Entry next) {}

    TimedMethods(Inventory inventory, Supplier<AsyncSupport> async) {
        this.async = async;
        this.inventory = inventory;
    }

    @Nullable
    TimedMethod find(MethodInvocation invocation) {
        Method method = invocation.getMethod();
        Object target = invocation.getThis();
        Class<?> beanClass = target == null ? method.getDeclaringClass() : target.getClass();
        for (Entry entry = entries.get(method); entry != null; entry = entry.next) {
            if (entry.beanClass == beanClass) {
                return entry.timed;
            }
        }
        return resolve(method, beanClass);
    }

    @SuppressWarnings("EmptyCatch") // Without a ledger, as in a context that is closing, there is nobody to tell.
    void fault(Throwable fault) {
        try {
            inventory.ledger().warnings().fault(fault);
        } catch (Throwable ignored) {
        }
    }

    private @Nullable TimedMethod resolve(Method method, Class<?> beanClass) {
        Headroom.require();
        MethodSpec spec = inventory.specFor(method, beanClass);
        TimedMethod timed = spec == null ? null : new TimedMethod(spec, inventory.ledger(), async.get());
        // Threads that race here each add an entry; either will do.
        entries.compute(method, (key, next) -> new Entry(beanClass, timed, next));
        return timed;
    }
}
