package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import java.lang.reflect.Method;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.StaticMethodMatcherPointcutAdvisor;

/**
 * Tells a woven method that a proxy has timed this call. Mostly the call that is open on the thread does that. But other
 * advice may defer a method that returns a future or a publisher, even to another thread, so this stands after it.
 */
public final class ProxiedCallMarker {

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable MethodInvocation> arriving = new ThreadLocal<>();

    public static boolean mayBeDeferred(Method method) {
        Class<?> type = method.getReturnType();
        return Future.class.isAssignableFrom(type)
                || CompletionStage.class.isAssignableFrom(type)
                || AsyncSupport.isPublisher(type);
    }

    /** True once for each call that has come through a proxy. */
    public boolean isFromAProxy(@Nullable Object receiver, String method) {
        MethodInvocation invocation = arriving.get();
        boolean found = invocation != null
                && invocation.getThis() == receiver
                && invocation.getMethod().getName().equals(method);
        if (found) {
            arriving.remove();
        }
        return found;
    }

    /** For a proxy that has all its other advice. */
    void watch(Advised proxy, TimingAdvisor timing) {
        int place = proxy.indexOf(timing);
        if (!proxy.isFrozen() && place >= 0 && place < proxy.getAdvisorCount() - 1) {
            proxy.addAdvisor(new Last(timing));
        }
    }

    private @Nullable Object announce(MethodInvocation invocation) throws Throwable {
        arriving.set(invocation);
        try {
            return invocation.proceed();
        } finally {
            arriving.remove();
        }
    }

    private final class Last extends StaticMethodMatcherPointcutAdvisor implements TimingAdvice {

        private static final long serialVersionUID = 1;

        private final TimingAdvisor timing;

        Last(TimingAdvisor timing) {
            super((MethodInterceptor) ProxiedCallMarker.this::announce);
            this.timing = timing;
        }

        @Override
        public boolean matches(Method method, Class<?> beanClass) {
            return mayBeDeferred(method) && timing.matches(method, beanClass);
        }

        /** It is stored as the timing advisor is. */
        private Object writeReplace() {
            return timing;
        }
    }
}
