package io.github.cputimed.autoconfigure.internal.methods.beans;

import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** What the bean factory knows of a bean without creating it. */
public final class BeanDefinitions {
    private BeanDefinitions() {}

    public static @Nullable RootBeanDefinition find(ConfigurableListableBeanFactory beans, String name) {
        return beans.containsBeanDefinition(name)
                        && beans.getMergedBeanDefinition(name) instanceof RootBeanDefinition root
                ? root
                : null;
    }

    /** The bean's class, behind any proxy that Spring has put around it. */
    public static @Nullable Class<?> classOf(ConfigurableListableBeanFactory beans, String name) {
        try {
            BeanDefinition definition = beans.getMergedBeanDefinition(name);
            if (definition.getAttribute(AutoProxyUtils.ORIGINAL_TARGET_CLASS_ATTRIBUTE) instanceof Class<?> original) {
                return original;
            }
            return definition.isAbstract() ? null : beans.getType(name, false);
        } catch (BeansException | LinkageError brokenButPerhapsNeverUsed) {
            return null;
        }
    }
}
