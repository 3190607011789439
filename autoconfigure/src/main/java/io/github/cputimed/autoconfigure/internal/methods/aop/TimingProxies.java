package io.github.cputimed.autoconfigure.internal.methods.aop;

import io.github.cputimed.autoconfigure.internal.methods.proxies.ProxyKind;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.util.ClassUtils;

/** Makes a Spring proxy for a bean that no advisor picks, as a data source. It lets every throwable through as it is. */
public final class TimingProxies {
    private TimingProxies() {}

    /** The proxy has the bean's interfaces, and these. */
    public static Object around(
            Object bean,
            ProxyKind kind,
            List<Class<?>> interfaces,
            @Nullable ClassLoader loader,
            MethodInterceptor timing) {
        ProxyFactory factory = factoryFor(bean.getClass(), kind, interfaces);
        factory.setTarget(bean);
        factory.addAdvisor(new Timing(timing));
        Advised springs = (Advised) factory.getProxy(loader);
        return TransparentProxy.isNeededFor(springs.getClass(), bean.getClass())
                ? TransparentProxy.inPlaceOf(springs, bean)
                : springs;
    }

    /** Generates the classes for such a proxy, as a build ahead of time must. */
    public static void prepare(
            Class<?> beanClass, ProxyKind kind, List<Class<?>> interfaces, @Nullable ClassLoader loader) {
        ProxyFactory factory = factoryFor(beanClass, kind, interfaces);
        factory.setTargetClass(beanClass);
        var unused = TransparentProxyClasses.twinOf(factory.getProxyClass(loader));
    }

    private static ProxyFactory factoryFor(Class<?> beanClass, ProxyKind kind, List<Class<?>> interfaces) {
        ProxyFactory factory = new ProxyFactory();
        factory.setProxyTargetClass(kind == ProxyKind.SUBCLASS);
        if (kind == ProxyKind.INTERFACES) {
            factory.setInterfaces(ClassUtils.getAllInterfacesForClass(beanClass));
        }
        interfaces.forEach(factory::addInterface);
        return factory;
    }

    private static final class Timing extends DefaultPointcutAdvisor implements TimingAdvice {
        private static final long serialVersionUID = 1;

        Timing(MethodInterceptor advice) {
            super(advice);
        }
    }
}
