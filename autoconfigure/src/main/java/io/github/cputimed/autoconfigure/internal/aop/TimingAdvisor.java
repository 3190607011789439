package io.github.cputimed.autoconfigure.internal.aop;

import io.github.cputimed.autoconfigure.internal.async.AsyncSupport;
import io.github.cputimed.autoconfigure.internal.select.Inventory;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.aopalliance.aop.Advice;
import org.springframework.aop.ClassFilter;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.autoproxy.ProxyCreationContext;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.core.Ordered;

/** A plain advisor, which any of Spring's proxy creators applies without AspectJ. */
public final class TimingAdvisor extends StaticMethodMatcherPointcut implements PointcutAdvisor, ClassFilter, Ordered {

    private final Inventory inventory;
    private final TimingInterceptor interceptor;
    private final Supplier<AsyncSupport> async;
    private final int order;

    public TimingAdvisor(Inventory inventory, Supplier<AsyncSupport> async, int order) {
        this.inventory = inventory;
        this.interceptor = new TimingInterceptor(new TimedMethods(inventory, async));
        this.async = async;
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
        if (beanName != null && !inventory.shouldProxy(beanName, beanClass)) {
            return false;
        }
        // Fetched now, so that no timed call has to wait for the bean factory.
        var unused = async.get();
        return true;
    }

    @Override
    public boolean matches(Method method, Class<?> beanClass) {
        return inventory.specFor(method, beanClass) != null;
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
}
