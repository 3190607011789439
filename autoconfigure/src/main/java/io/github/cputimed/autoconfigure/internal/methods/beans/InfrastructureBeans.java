package io.github.cputimed.autoconfigure.internal.methods.beans;

import io.github.cputimed.clock.Clocks;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.task.TaskDecorator;

/** Tells the beans that make an application run from those that are the application. Patterns never select the former. */
public final class InfrastructureBeans {

    private static final List<String> FRAMEWORK_PACKAGES = List.of(
            "java.",
            "javax.",
            "jakarta.",
            "jdk.",
            "com.sun.",
            "kotlin.",
            "org.springframework.",
            "org.apache.catalina.",
            "io.github.cputimed.autoconfigure.",
            "io.github.cputimed.internal.",
            "io.github.cputimed.profile.",
            "io.micrometer.",
            "io.prometheus.",
            "reactor.",
            "com.fasterxml.",
            "tools.jackson.",
            "com.zaxxer.");

    /** Spring's sample applications live inside its own packages. */
    private static final String SAMPLES = "org.springframework.samples.";

    private static final List<Class<?>> ROLES = List.of(
            BeanPostProcessor.class,
            BeanFactoryPostProcessor.class,
            FactoryBean.class,
            MeterRegistry.class,
            MeterFilter.class,
            Clocks.class,
            Executor.class,
            TaskDecorator.class);

    /** By name, as these may be missing. A servlet filter's base class has final methods that no proxy survives. */
    private static final Set<String> OPTIONAL_ROLES =
            Set.of("jakarta.servlet.Filter", "jakarta.servlet.Servlet", "javax.sql.DataSource");

    private InfrastructureBeans() {}

    public static boolean isFrameworkClass(Class<?> type) {
        String name = type.getName();
        for (String prefix : FRAMEWORK_PACKAGES) {
            if (name.startsWith(prefix)) {
                return !name.startsWith(SAMPLES);
            }
        }
        return false;
    }

    static boolean isInfrastructureClass(Class<?> beanClass, Class<?> userClass, List<Class<?>> hierarchy) {
        return isFrameworkClass(userClass)
                || ROLES.stream().anyMatch(role -> role.isAssignableFrom(beanClass))
                || hierarchy.stream().map(Class::getName).anyMatch(OPTIONAL_ROLES::contains)
                || AnnotatedElementUtils.hasAnnotation(userClass, Configuration.class)
                || AnnotatedElementUtils.hasAnnotation(userClass, ConfigurationProperties.class);
    }

    /** A bean is infrastructure, whatever its class, if it says so or if a framework or CpuTimed defined it. */
    public static boolean isInfrastructureBean(@Nullable RootBeanDefinition definition) {
        if (definition == null) {
            return false;
        }
        Method factoryMethod = definition.getResolvedFactoryMethod();
        return definition.getRole() != BeanDefinition.ROLE_APPLICATION
                || (factoryMethod != null && isFrameworkClass(factoryMethod.getDeclaringClass()));
    }
}
