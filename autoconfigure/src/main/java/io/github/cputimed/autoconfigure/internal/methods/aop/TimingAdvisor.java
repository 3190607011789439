package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.follow.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.methods.inventory.TimedMethodInventory;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.aopalliance.aop.Advice;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.autoproxy.ProxyCreationContext;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/** A plain advisor, which any of Spring's proxy creators applies without AspectJ. */
public final class TimingAdvisor extends StaticMethodMatcherPointcut
        implements PointcutAdvisor, ClassFilter, Ordered, Serializable, TimingAdvice {
    private static final long serialVersionUID = 1;

    private final transient TimedMethodInventory inventory;
    private final transient TimingInterceptor interceptor;
    private final int order;

    public TimingAdvisor(TimedMethodInventory inventory, Supplier<TimingRuntime> running, int order) {
        this.inventory = inventory;
        this.interceptor = new TimingInterceptor(new TimedMethods(inventory, running));
        this.order = order;
    }

    @Override
    public ClassFilter getClassFilter() {
        return this;
    }

    @Override
    public boolean matches(Class<?> beanClass) {
        // Without a name, a proxy that already has this advisor is asking.
        String beanName = ProxyCreationContext.getCurrentProxiedBeanName();
        return beanName == null || inventory.shouldProxy(beanName, beanClass);
    }

    @Override
    public boolean matches(Method method, Class<?> beanClass) {
        return inventory.specFor(method, beanClass) != null || AsyncSupport.isBridgedBySpring(method);
    }

    @Override
    public Pointcut getPointcut() {
        return this;
    }

    @Override
    public Advice getAdvice() {
        return interceptor;
    }

    @Override
    public int getOrder() {
        return order;
    }

    /** A stored proxy gets an advisor of Spring's that changes nothing, so any JVM can read it. */
    private Object writeReplace() {
        return new DefaultPointcutAdvisor(ExposeInvocationInterceptor.INSTANCE);
    }
}
