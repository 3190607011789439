package io.github.cputimed.autoconfigure.internal.methods.proxies;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import java.io.Closeable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyConfig;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** The kind of proxy that Spring will give a bean, and what that kind cannot do. */
public enum ProxyKind {
    INTERFACES,
    SUBCLASS;

    /** Spring makes no interface proxy for the sake of these alone. */
    private static final Set<Class<?>> CALLBACKS =
            Set.of(InitializingBean.class, DisposableBean.class, AutoCloseable.class, Closeable.class);

    public static ProxyKind predict(ConfigurableListableBeanFactory beans, String beanName, Class<?> beanClass) {
        if (BeanType.isGenerated(beanClass) || beanClass.isInterface()) {
            return INTERFACES;
        }
        boolean subclassing = AutoProxyUtils.shouldProxyTargetClass(beans, beanName)
                || !(beans.getSingleton(AopConfigUtils.AUTO_PROXY_CREATOR_BEAN_NAME) instanceof ProxyConfig creator)
                || creator.isProxyTargetClass();
        return !subclassing
                        && ClassUtils.getAllInterfacesForClassAsSet(beanClass).stream()
                                .anyMatch(ProxyKind::isUsable)
                ? INTERFACES
                : SUBCLASS;
    }

    public static ProxyKind of(Advised proxy) {
        return Proxy.isProxyClass(proxy.getClass()) ? INTERFACES : SUBCLASS;
    }

    /** Why calls to the method do not pass through the proxy. */
    @Nullable
    public String obstacle(BeanMethod method) {
        int modifiers = method.method().getModifiers();
        if (Modifier.isStatic(modifiers) || Modifier.isPrivate(modifiers)) {
            return "The method is " + (Modifier.isStatic(modifiers) ? "static" : "private")
                    + ", so no proxy sees its calls.";
        }
        if (this == SUBCLASS) {
            return Modifier.isFinal(modifiers) ? "The method is final, so no proxy sees its calls." : null;
        }
        return method.isDeclaredByAnInterface()
                ? null
                : "The bean has an interface proxy, and none of its interfaces declares the method.";
    }

    private static boolean isUsable(Class<?> implemented) {
        return implemented.getMethods().length > 0
                && !CALLBACKS.contains(implemented)
                && !Arrays.asList(implemented.getInterfaces()).contains(Aware.class)
                && !implemented.getName().endsWith(".cglib.proxy.Factory");
    }
}
