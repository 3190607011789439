package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.agent.internal.weave.Outline;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;

/** What an application wants woven, besides the annotations that the agent finds itself. It is asked while classes load. */
final class WantedMethods {

    private final List<WeavePattern> patterns = new CopyOnWriteArrayList<>();
    private final Map<String, Set<String>> methods = new ConcurrentHashMap<>();

    void add(WeavePattern pattern) {
        patterns.add(pattern);
    }

    void add(Method method) {
        methods.computeIfAbsent(method.getDeclaringClass().getName(), name -> ConcurrentHashMap.newKeySet())
                .add(method.getName());
    }

    @Nullable
    WeavePattern remove(String text) {
        WeavePattern found = patterns.stream()
                .filter(pattern -> pattern.toString().equals(text))
                .findFirst()
                .orElse(null);
        patterns.remove(found);
        return found;
    }

    boolean isEmpty() {
        return patterns.isEmpty() && methods.isEmpty();
    }

    boolean mayInclude(String className) {
        for (WeavePattern pattern : patterns) {
            if (pattern.mayMatch(className)) {
                return true;
            }
        }
        return methods.containsKey(className);
    }

    boolean includes(Outline type, Outline.Member method) {
        return methods.getOrDefault(type.name(), Set.of()).contains(method.name())
                || byPattern(type.name(), type.annotations(), method);
    }

    boolean byPattern(Method method) {
        Class<?> type = method.getDeclaringClass();
        return !patterns.isEmpty()
                && byPattern(
                        type.getName(),
                        annotationsOf(type),
                        new Outline.Member(
                                method.getModifiers(),
                                method.getName(),
                                Type.getMethodDescriptor(method),
                                annotationsOf(method)));
    }

    boolean names(TimerId id) {
        return patterns.stream().anyMatch(pattern -> pattern.names(id));
    }

    private boolean byPattern(String className, List<String> annotations, Outline.Member method) {
        for (WeavePattern pattern : patterns) {
            if (pattern.matches(className, annotations, method)) {
                return true;
            }
        }
        return false;
    }

    private static List<String> annotationsOf(AnnotatedElement element) {
        return Stream.of(element.getDeclaredAnnotations())
                .map(each -> each.annotationType().getName())
                .toList();
    }
}
