package io.github.cputimed.autoconfigure.internal.methods.selection;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.InfrastructureBeans;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Applies the annotations and the include and exclude patterns to a class. */
public final class MethodSelector {

    private final List<BeanPattern> include;
    private final List<BeanPattern> exclude;
    private final List<String> ownPackages;
    private final List<String> tagKeys;
    private final Map<Class<?>, Boolean> meansTimed = new ConcurrentHashMap<>(Map.of(CpuTimed.class, true));

    /** All of the application's beans in its own packages are chosen too. */
    public MethodSelector(
            List<BeanPattern> include, List<BeanPattern> exclude, List<String> ownPackages, List<String> tagKeys) {
        this.ownPackages = ownPackages;
        this.include = include;
        this.exclude = exclude;
        this.tagKeys = tagKeys;
    }

    /** A quick look that spares most beans a plan. */
    public boolean mayChooseFrom(Class<?> beanClass) {
        return !include.isEmpty() || !ownPackages.isEmpty() || mentionsTimed(beanClass);
    }

    TimingPlan plan(Class<?> beanClass, @Nullable CpuTimed factoryAnnotation) {
        BeanType type = BeanType.of(beanClass);
        boolean isOwn = isOwn(type.userClass());
        boolean patternsApply = (isOwn || include.stream().anyMatch(pattern -> pattern.mayMatch(type.userClass())))
                && !type.isInfrastructure(beanClass);
        if (!patternsApply && factoryAnnotation == null && !mentionsTimed(beanClass)) {
            return TimingPlan.EMPTY;
        }
        Map<Method, TimingPlan.Choice> choices = new LinkedHashMap<>();
        List<String> problems = new ArrayList<>();
        Set<BeanPattern> excludedBy = new HashSet<>();
        for (BeanMethod method : type.methods()) {
            // On a @Bean method the annotation speaks of the bean that it makes.
            CpuTimed annotation = method.find(Bean.class) == null ? method.find(CpuTimed.class) : null;
            if (annotation == null && method.isPublicOperation()) {
                annotation = factoryAnnotation != null ? factoryAnnotation : type.typeAnnotation(method);
            }
            List<BeanPattern> includedBy =
                    patternsApply && method.isPublicOperation() ? matching(include, type, method) : List.of();
            SelectedBy asked = annotation != null
                    ? SelectedBy.BY_ANNOTATION
                    : includedBy.isEmpty() ? SelectedBy.NOT : SelectedBy.BY_PATTERN;
            if (asked == SelectedBy.NOT
                    && !(patternsApply && isOwn && (method.isPublicOperation() || method.isListener()))) {
                continue;
            }
            List<BeanPattern> excluding = matching(exclude, type, method);
            excludedBy.addAll(excluding);
            if (excluding.isEmpty()) {
                MethodSpec spec = MethodSpec.of(type.userClass(), method, annotation, asked, tagKeys, problems);
                choices.put(method.method(), new TimingPlan.Choice(method, spec, asked, includedBy));
            }
        }
        return new TimingPlan(type, choices, excludedBy, factoryAnnotation, problems);
    }

    @Nullable
    public CpuTimed annotationOf(Method factoryMethod) {
        return !InfrastructureBeans.isFrameworkClass(factoryMethod.getDeclaringClass()) && isMarked(factoryMethod)
                ? BeanMethod.first(Stream.of(factoryMethod), CpuTimed.class)
                : null;
    }

    public boolean isOwn(Class<?> type) {
        return ownPackages.stream().anyMatch(name -> type.getName().startsWith(name + "."));
    }

    public List<BeanPattern> include() {
        return include;
    }

    public List<BeanPattern> exclude() {
        return exclude;
    }

    public static List<BeanPattern> matching(List<BeanPattern> patterns, BeanType type, BeanMethod method) {
        return patterns.stream()
                .filter(pattern -> pattern.matches(type, method))
                .toList();
    }

    private boolean mentionsTimed(@Nullable Class<?> type) {
        if (type == null || type == Object.class) {
            return false;
        }
        // A JDK proxy lives in a package of the JDK's, but its interfaces may be anyone's.
        if (!InfrastructureBeans.isFrameworkClass(type)) {
            if (isMarked(type) || declaresTimedMethod(type) || mentionsTimed(type.getSuperclass())) {
                return true;
            }
        } else if (!Proxy.isProxyClass(type)) {
            return false;
        }
        for (Class<?> implemented : type.getInterfaces()) {
            if (mentionsTimed(implemented)) {
                return true;
            }
        }
        return false;
    }

    private boolean declaresTimedMethod(Class<?> type) {
        // Spring has cached these methods, and their annotations, while looking for its own.
        try {
            for (Method method : ReflectionUtils.getDeclaredMethods(type)) {
                if (isMarked(method)) {
                    return true;
                }
            }
            return false;
        } catch (IllegalStateException mentionsAMissingClass) {
            return false;
        }
    }

    private boolean isMarked(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            Class<?> kind = annotation.annotationType();
            if (!InfrastructureBeans.isFrameworkClass(kind)
                    && meansTimed.computeIfAbsent(
                            kind, type -> MergedAnnotations.from(type).isPresent(CpuTimed.class))) {
                return true;
            }
        }
        return false;
    }
}
