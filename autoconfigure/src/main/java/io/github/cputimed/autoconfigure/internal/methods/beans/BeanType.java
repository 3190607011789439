package io.github.cputimed.autoconfigure.internal.methods.beans;

import io.github.cputimed.CpuTimed;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;

/**
 * A bean's class as its author knows it.
 *
 * @param userClass the class behind a generated subclass, or the application's interface behind a JDK proxy or lambda
 * @param hierarchy the class, its superclasses and then its interfaces, nearest first
 */
public record BeanType(Class<?> userClass, List<Class<?>> hierarchy) {

    public static BeanType of(Class<?> beanClass) {
        List<Class<?>> roots = List.of(ClassUtils.getUserClass(beanClass));
        if (isGenerated(beanClass)) {
            List<Class<?>> own = Stream.of(beanClass.getInterfaces())
                    .filter(type -> !InfrastructureBeans.isFrameworkClass(type))
                    .toList();
            roots = own.isEmpty()
                    ? Stream.of(beanClass.getInterfaces()).limit(1).toList()
                    : own;
        }
        List<Class<?>> hierarchy = new ArrayList<>();
        for (Class<?> root : roots) {
            for (Class<?> type = root; type != null && type != Object.class; type = type.getSuperclass()) {
                hierarchy.add(type);
            }
        }
        for (int i = 0; i < hierarchy.size(); i++) {
            for (Class<?> implemented : hierarchy.get(i).getInterfaces()) {
                if (!hierarchy.contains(implemented)) {
                    hierarchy.add(implemented);
                }
            }
        }
        return new BeanType(roots.isEmpty() ? beanClass : roots.get(0), hierarchy);
    }

    /** Whether the class has no source of its own, and is known only by its interfaces. */
    public static boolean isGenerated(Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) || ClassUtils.isLambdaClass(beanClass);
    }

    public boolean isInfrastructure(Class<?> beanClass) {
        return InfrastructureBeans.isInfrastructureClass(beanClass, userClass, hierarchy);
    }

    public Collection<BeanMethod> methods() {
        Map<Method, BeanMethod> methods = new LinkedHashMap<>();
        for (Class<?> type : hierarchy) {
            for (Method declared : type.getDeclaredMethods()) {
                if (!declared.isSynthetic()) {
                    methods.computeIfAbsent(implementation(declared), key -> new BeanMethod(key, new ArrayList<>()))
                            .declarations()
                            .add(declared);
                }
            }
        }
        return methods.values();
    }

    /** The method that runs when this one is called on the bean. */
    public Method implementation(Method method) {
        int modifiers = method.getModifiers();
        return Modifier.isPrivate(modifiers) || Modifier.isStatic(modifiers)
                ? method
                : AopUtils.getMostSpecificMethod(method, userClass);
    }

    /** The nearest annotation on a type that covers the method. An interface covers only its own methods. */
    @Nullable
    public CpuTimed typeAnnotation(BeanMethod method) {
        return BeanMethod.first(typesCovering(method), CpuTimed.class);
    }

    /** The annotations on the method and on the types that cover it, and those that they are composed of. */
    public Stream<Class<?>> annotationTypes(BeanMethod method) {
        return Stream.<AnnotatedElement>concat(method.declarations().stream(), typesCovering(method))
                .flatMap(element -> MergedAnnotations.from(element).stream())
                .map(MergedAnnotation::getType);
    }

    private Stream<Class<?>> typesCovering(BeanMethod method) {
        return hierarchy.stream().filter(type -> !type.isInterface() || method.belongsTo(type));
    }
}
