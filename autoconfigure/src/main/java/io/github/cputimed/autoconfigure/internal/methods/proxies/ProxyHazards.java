package io.github.cputimed.autoconfigure.internal.methods.proxies;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.InfrastructureBeans;
import io.github.cputimed.autoconfigure.internal.methods.beans.MethodBodies;
import io.github.cputimed.autoconfigure.internal.methods.selection.SelectedBy;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.stereotype.Controller;

/** Finds what would break if a class that has no proxy got one. */
public final class ProxyHazards {
    /** Annotations for which nobody calls a method on the bean's proxy, by simple name as several libraries have them. */
    private static final Set<String> HARMLESS = Set.of(
            // Called on the bean itself.
            "PostConstruct",
            "PreDestroy",
            "Autowired",
            "Inject",
            "Resource",
            "Value",
            "Qualifier",
            "Named",
            "Lazy",
            "PersistenceContext",
            "PersistenceUnit",
            // Advice, which does nothing where no proxy sees the call.
            "CpuTimed",
            "Transactional",
            "Async",
            "Cacheable",
            "CacheEvict",
            "CachePut",
            "Caching",
            "Timed",
            "Counted",
            "Observed",
            "WithSpan",
            "NewSpan",
            "Retryable",
            "PreAuthorize",
            "PostAuthorize",
            "Secured",
            // For readers and tools.
            "Deprecated",
            "SafeVarargs",
            "Nullable",
            "NonNull",
            "Nonnull",
            "CheckForNull",
            "CheckReturnValue",
            "CanIgnoreReturnValue",
            "VisibleForTesting",
            "Generated",
            "Contract");

    private ProxyHazards() {}

    /**
     * Why the class cannot be proxied, or would not work behind a proxy.
     */
    public static @Nullable String of(BeanType type, ProxyKind proxying, SelectedBy asked) {
        Class<?> userClass = type.userClass();
        String hazard = proxying == ProxyKind.SUBCLASS ? ofExtending(userClass) : ofHiding(userClass);
        for (Iterator<BeanMethod> methods = type.methods().iterator(); hazard == null && methods.hasNext(); ) {
            BeanMethod method = methods.next();
            if (!Modifier.isStatic(method.method().getModifiers())) {
                hazard = proxying == ProxyKind.SUBCLASS ? onASubclass(method, userClass) : onInterfaces(method);
            }
        }
        return hazard != null || asked == SelectedBy.BY_ANNOTATION ? hazard : ofFields(userClass);
    }

    private static @Nullable String ofExtending(Class<?> userClass) {
        if (Modifier.isFinal(userClass.getModifiers()) || userClass.isSealed()) {
            return "The class is " + (userClass.isSealed() ? "sealed" : "final") + ", so no proxy can extend it.";
        }
        return Stream.of(userClass.getDeclaredConstructors())
                        .allMatch(constructor -> Modifier.isPrivate(constructor.getModifiers()))
                ? "The class has only private constructors, so no proxy can extend it."
                : null;
    }

    private static @Nullable String ofHiding(Class<?> userClass) {
        return AnnotatedElementUtils.isAnnotated(userClass, Controller.class)
                        && Stream.of(userClass.getInterfaces())
                                .noneMatch(type -> AnnotatedElementUtils.isAnnotated(type, Controller.class))
                ? "An interface proxy would hide that it is a controller."
                : null;
    }

    private static @Nullable String ofFields(Class<?> userClass) {
        return Stream.of(userClass.getFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .findFirst()
                .map(field -> "Its public field " + field.getName() + " would be empty on a proxy.")
                .orElse(null);
    }

    /** A method that the proxy cannot override runs on the proxy itself, whose fields were never set. */
    private static @Nullable String onASubclass(BeanMethod candidate, Class<?> userClass) {
        Method method = candidate.method();
        int modifiers = method.getModifiers();
        if (Modifier.isPrivate(modifiers)) {
            String hook = hookOn(candidate);
            return hook == null
                    ? null
                    : "Its private method " + method.getName() + " has " + hook
                            + ", and would be called on a proxy, which"
                            + " cannot pass that call on. Make the method package-private.";
        }
        boolean inOtherPackage = !Modifier.isPublic(modifiers)
                && !Modifier.isProtected(modifiers)
                && !method.getDeclaringClass().getPackageName().equals(userClass.getPackageName());
        if (!Modifier.isFinal(modifiers) && !inOtherPackage) {
            return null;
        }
        boolean calledOnlyByTheBean = Modifier.isProtected(modifiers)
                || (inOtherPackage && InfrastructureBeans.isFrameworkClass(method.getDeclaringClass()));
        return (!calledOnlyByTheBean || hookOn(candidate) != null) && MethodBodies.usesState(method)
                ? "Its " + (inOtherPackage ? "inherited package-private" : "final") + " method " + method.getName()
                        + " uses the bean's state, which a proxy lacks."
                : null;
    }

    private static @Nullable String onInterfaces(BeanMethod candidate) {
        String hook = candidate.isDeclaredByAnInterface() ? null : hookOn(candidate);
        return hook == null
                ? null
                : "Its method " + candidate.method().getName() + " has " + hook
                        + ", and an interface proxy would hide it.";
    }

    /** An annotation by which a framework may find the method, and call it on whatever object the bean is. */
    private static @Nullable String hookOn(BeanMethod method) {
        return method.declarations().stream()
                .flatMap(declaration -> Stream.of(declaration.getDeclaredAnnotations()))
                .map(Annotation::annotationType)
                .filter(type -> !isHarmless(type))
                .findFirst()
                .map(type -> "@" + type.getSimpleName())
                .orElse(null);
    }

    private static boolean isHarmless(Class<?> annotation) {
        if (HARMLESS.contains(annotation.getSimpleName())) {
            return true;
        }
        List<String> composedOf = MergedAnnotations.from(annotation).stream()
                .map(MergedAnnotation::getType)
                .filter(type -> !type.getName().startsWith("kotlin."))
                .map(Class::getSimpleName)
                .toList();
        return composedOf.contains("CpuTimed") && HARMLESS.containsAll(composedOf);
    }
}
