package io.github.cputimed.autoconfigure.internal.methods.beans;

import io.github.cputimed.CpuTag;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** A method of a bean, with every declaration that it overrides or implements, nearest first. */
public record BeanMethod(Method method, List<Method> declarations) {

    public <A extends Annotation> @Nullable A find(Class<A> type) {
        return first(declarations.stream(), type);
    }

    @Nullable
    public CpuTag tagOf(int parameter) {
        return first(declarations.stream().map(declaration -> declaration.getParameters()[parameter]), CpuTag.class);
    }

    /** Whether an annotation on a type, or a pattern, takes this method in. */
    public boolean isPublicOperation() {
        return Modifier.isPublic(method.getModifiers())
                && !Modifier.isStatic(method.getModifiers())
                && !ReflectionUtils.isObjectMethod(method);
    }

    /** Whether events or messages call it, whatever its visibility. The annotations of brokers are composed of the second. */
    public boolean isListener() {
        return declarations.stream()
                .map(MergedAnnotations::from)
                .anyMatch(annotations -> annotations.isPresent(EventListener.class)
                        || annotations.isPresent("org.springframework.messaging.handler.annotation.MessageMapping"));
    }

    public boolean isDeclaredByAnInterface() {
        return declarations.stream()
                .anyMatch(declaration -> declaration.getDeclaringClass().isInterface());
    }

    boolean belongsTo(Class<?> type) {
        return declarations.stream()
                .anyMatch(declaration -> declaration.getDeclaringClass().isAssignableFrom(type));
    }

    public static <A extends Annotation> @Nullable A first(Stream<? extends AnnotatedElement> elements, Class<A> type) {
        return elements.map(element -> AnnotatedElementUtils.getMergedAnnotation(element, type))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
