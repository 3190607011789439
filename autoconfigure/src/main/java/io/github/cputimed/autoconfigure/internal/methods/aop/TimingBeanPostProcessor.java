package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.methods.inventory.TimedMethodInventory;
import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.target.AbstractBeanFactoryBasedTargetSource;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.core.Ordered;

/**
 * Sees each bean once it has whatever proxy it gets, which is why it has no order. It adds timing to proxies that the
 * advisor could not ask for, makes those that exist only for timing transparent, and does what matching a pointcut must not.
 */
public final class TimingBeanPostProcessor implements SmartInstantiationAwareBeanPostProcessor {
    private final TimedMethodInventory inventory;
    private final TimingAdvisor advisor;
    private final @Nullable ProxiedCallMarker arrivals;
    private final BiConsumer<String, Object> plainBeans;

    /** The last two are for the agent. {@code plainBeans} is told of each bean before it has a proxy. */
    public TimingBeanPostProcessor(
            TimedMethodInventory inventory,
            TimingAdvisor advisor,
            @Nullable ProxiedCallMarker arrivals,
            BiConsumer<String, Object> plainBeans) {
        this.arrivals = arrivals;
        this.plainBeans = plainBeans;
        this.inventory = inventory;
        this.advisor = advisor;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        plainBeans.accept(beanName, bean);
        return bean;
    }

    /** Spring asks this ahead of time, so that a native image has the classes. */
    @Override
    public Class<?> determineBeanType(Class<?> type, String beanName) {
        if (Advised.class.isAssignableFrom(type)) {
            Class<?> beanClass = Proxy.isProxyClass(type) ? Object.class : type.getSuperclass();
            if (TransparentProxy.isNeededFor(type, beanClass) && inventory.isChosen(beanName)) {
                var unused = TransparentProxyClasses.twinOf(type);
            }
        }
        return type;
    }

    /** Beans that depend on each other get their proxies early. */
    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        return transparentIfOurs(bean);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        Object exposed = transparentIfOurs(bean);
        if (bean instanceof Advised proxy && !proxy.isFrozen() && proxy.indexOf(advisor) < 0) {
            if (bean instanceof ScopedObject
                    && proxy.getTargetSource() instanceof AbstractBeanFactoryBasedTargetSource scope) {
                if (inventory.shouldJoinScoped(scope.getTargetBeanName(), proxy)) {
                    proxy.addAdvisor(0, advisor);
                }
            } else if (inventory.shouldJoin(beanName, proxy)) {
                proxy.addAdvisor(placeAmong(proxy.getAdvisors()), advisor);
            }
        }
        if (arrivals != null && bean instanceof Advised proxy) {
            arrivals.watch(proxy, advisor);
        }
        inventory.logSkipped();
        // Not for just any bean: starting the engine creates the application's clocks, which come here too.
        if (bean instanceof Advised) {
            inventory.declareTimers();
        }
        return exposed;
    }

    private Object transparentIfOurs(Object bean) {
        Object plain = AopProxyUtils.getSingletonTarget(bean);
        return bean instanceof Advised proxy
                        && plain != null
                        && proxy.indexOf(advisor) >= 0
                        && TimingAdvice.isAllThatIsOn(proxy)
                        && TransparentProxy.isNeededFor(bean.getClass(), plain.getClass())
                ? TransparentProxy.inPlaceOf(proxy, plain)
                : bean;
    }

    private int placeAmong(Advisor[] others) {
        int place = 0;
        while (place < others.length
                && others[place] instanceof Ordered other
                && other.getOrder() <= advisor.getOrder()) {
            place++;
        }
        return place;
    }
}
