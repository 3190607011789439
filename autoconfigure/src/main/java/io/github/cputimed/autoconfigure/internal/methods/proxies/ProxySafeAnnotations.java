package io.github.cputimed.autoconfigure.internal.methods.proxies;

import java.lang.annotation.Annotation;
import java.lang.annotation.Inherited;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The annotations that are known to survive a proxy. A proxy's class has none of the bean's annotations, so one survives only
 * if its reader looks behind the proxy, or has finished with the bean before it gets one.
 */
final class ProxySafeAnnotations {
    private static final List<String> PACKAGES = List.of(
            "java.lang.",
            "kotlin.",
            "io.github.cputimed.",
            "io.micrometer.",
            "io.swagger.v3.oas.annotations.",
            "jakarta.annotation.",
            "jakarta.inject.",
            "jakarta.persistence.",
            "jakarta.transaction.",
            "jakarta.validation.",
            "javax.annotation.",
            "org.hibernate.validator.constraints.",
            "org.springdoc.core.annotations.");

    /** Below {@code org.springframework}. */
    private static final List<String> SPRING_PACKAGES = List.of(
            "amqp.rabbit.annotation.",
            "aot.",
            "beans.",
            "boot.",
            "cache.",
            "context.",
            "core.",
            "data.",
            "format.",
            "graphql.data.method.annotation.",
            "jms.annotation.",
            "kafka.annotation.",
            "lang.",
            "messaging.",
            "resilience.annotation.",
            "retry.annotation.",
            "scheduling.",
            "security.",
            "stereotype.",
            "transaction.",
            "validation.",
            "web.");

    private ProxySafeAnnotations() {}

    /** The first other one on the class, its members or their parameters, or null. */
    static @Nullable Class<?> firstUnknownIn(Class<?> type) {
        Stream<Class<? extends Annotation>> onTheClass =
                typesOn(type).filter(kind -> type.isInterface() || !kind.isAnnotationPresent(Inherited.class));
        Stream<AnnotatedElement> members = Stream.concat(
                Stream.of(type.getDeclaredFields()),
                Stream.of(type.getDeclaredMethods())
                        .flatMap(method ->
                                Stream.<AnnotatedElement>concat(Stream.of(method), Stream.of(method.getParameters()))));
        return Stream.concat(onTheClass, members.flatMap(ProxySafeAnnotations::typesOn))
                .filter(kind -> !isKnown(kind.getName()))
                .findFirst()
                .orElse(null);
    }

    private static Stream<Class<? extends Annotation>> typesOn(AnnotatedElement element) {
        return Stream.of(element.getDeclaredAnnotations()).map(Annotation::annotationType);
    }

    private static boolean isKnown(String name) {
        String spring = "org.springframework.";
        return name.startsWith(spring)
                ? SPRING_PACKAGES.stream().anyMatch(part -> name.startsWith(part, spring.length()))
                : PACKAGES.stream().anyMatch(name::startsWith);
    }
}
