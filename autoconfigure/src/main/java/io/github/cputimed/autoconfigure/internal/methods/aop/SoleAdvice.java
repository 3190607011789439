package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.RawTargetAccess;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.cglib.proxy.Factory;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** Calls our advice without Spring's search for a method's chain, where a proxy has no other. */
final class SoleAdvice {
    private final MethodInterceptor advice;
    private final Object bean;

    private SoleAdvice(MethodInterceptor advice, Object bean) {
        this.advice = advice;
        this.bean = bean;
    }

    /** Null where Spring has more to do for a call, as it has for a Kotlin suspend function. */
    static @Nullable SoleAdvice of(Advised springs, Object bean) {
        return springs instanceof Factory
                        && springs.getAdvisorCount() == 1
                        && !springs.isExposeProxy()
                        && !hasSuspendFunctions(bean)
                ? new SoleAdvice((MethodInterceptor) springs.getAdvisors()[0].getAdvice(), bean)
                : null;
    }

    /** A method that returns its own bean returns the proxy, as it does through Spring. */
    @Nullable
    Object call(Object proxy, Method method, Object[] arguments) throws Throwable {
        Object result = advice.invoke(new Invocation(bean, method, arguments));
        return result == bean
                        && method.getReturnType().isInstance(proxy)
                        && !RawTargetAccess.class.isAssignableFrom(method.getDeclaringClass())
                ? proxy
                : result;
    }

    private static boolean hasSuspendFunctions(Object bean) {
        return KotlinDetector.isKotlinPresent()
                && Stream.of(ReflectionUtils.getAllDeclaredMethods(bean.getClass()))
                        .anyMatch(OptionalLibraries::isSuspending);
    }

    private static final class Invocation implements MethodInvocation {
        private final Object bean;
        private final Method method;
        private final Object[] arguments;

        Invocation(Object bean, Method method, Object[] arguments) {
            this.bean = bean;
            this.method = method;
            this.arguments = arguments;
        }

        @Override
        public @Nullable Object proceed() throws Throwable {
            return AopUtils.invokeJoinpointUsingReflection(bean, method, arguments);
        }

        @Override
        public Object getThis() {
            return bean;
        }

        @Override
        public Method getMethod() {
            return method;
        }

        @Override
        public Object[] getArguments() {
            return arguments;
        }

        @Override
        public AccessibleObject getStaticPart() {
            return method;
        }
    }
}
