package io.github.cputimed.autoconfigure.internal.methods.aop;

import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.IntroductionAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.RawTargetAccess;
import org.springframework.util.ReflectionUtils;

/**
 * Has a proxy that exists only for timing serialise as its plain bean. The proxy's class is generated, and another JVM
 * may have none of that name.
 */
public final class SerializingAdvisor
        implements IntroductionAdvisor, ClassFilter, MethodInterceptor, Serializable, TimingAdvice {
    private static final long serialVersionUID = 1;
    private static final String WRITE_REPLACE = "writeReplace";

    /** Null in a copy that was read back, as part of a proxy that has other advice too. */
    private final transient @Nullable TimingAdvisor timing;

    /** Without the marker, Spring would turn the bean back into its proxy. */
    public interface Replaceable extends RawTargetAccess {
        @Nullable
        Object writeReplace();
    }

    public SerializingAdvisor(TimingAdvisor timing) {
        this.timing = timing;
    }

    @Override
    public boolean matches(Class<?> beanClass) {
        if (!Serializable.class.isAssignableFrom(beanClass) || Proxy.isProxyClass(beanClass)) {
            return false;
        }
        if (timing != null && !timing.matches(beanClass)) {
            return false;
        }
        // The proxy passes a call to any but a private one on to the bean.
        Method own = ReflectionUtils.findMethod(beanClass, WRITE_REPLACE);
        return own == null || Modifier.isPrivate(own.getModifiers());
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        if (invocation.getMethod().getDeclaringClass() != Replaceable.class) {
            return invocation.proceed();
        }
        return TimingAdvice.isAllThatIsOn(invocation)
                ? invocation.getThis()
                : ((ProxyMethodInvocation) invocation).getProxy();
    }

    @Override
    public ClassFilter getClassFilter() {
        return this;
    }

    @Override
    public Class<?>[] getInterfaces() {
        return new Class<?>[] {Replaceable.class};
    }

    @Override
    public void validateInterfaces() {}

    @Override
    public Advice getAdvice() {
        return this;
    }
}
