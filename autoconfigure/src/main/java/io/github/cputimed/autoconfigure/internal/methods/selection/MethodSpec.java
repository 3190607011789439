package io.github.cputimed.autoconfigure.internal.methods.selection;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.autoconfigure.internal.methods.beans.BeanMethod;
import io.github.cputimed.internal.timers.TagValues;
import io.github.cputimed.internal.timers.TimerId;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * How one method is to be timed.
 *
 * @param fixedTags the value of each key that has a fixed one
 * @param tagParameters the index of the parameter that gives each key's value, where one does
 * @param isAskedFor false where only {@code cputimed.auto} wants it timed
 */
public record MethodSpec(
        TimerId id,
        Method method,
        Map<String, String> fixedTags,
        Map<String, Integer> tagParameters,
        boolean isAskedFor) {

    /** Reads the annotations. Tags that cannot be used are left out, and described in {@code problems}. */
    static MethodSpec of(
            Class<?> userClass,
            BeanMethod source,
            @Nullable CpuTimed annotation,
            SelectedBy asked,
            List<String> keys,
            List<String> problems) {
        Method method = source.method();
        String name = annotation == null || annotation.value().isBlank()
                ? simpleName(userClass) + "." + method.getName()
                : annotation.value();
        TimerId id = new TimerId(userClass.getName(), method.getName(), name);
        Map<String, String> fixed = new HashMap<>();
        Map<String, Integer> parameters = new HashMap<>();
        String where = " on " + id.className() + "." + id.method();
        for (String tag : annotation == null ? new String[0] : annotation.tags()) {
            String[] parts = tag.split("=", 2);
            if (parts.length < 2) {
                problems.add("The tag '" + tag + "'" + where + " must be written as key=value.");
            } else if (isDeclared(parts[0].strip(), keys, where, problems)) {
                fixed.put(parts[0].strip(), parts[1].strip());
            }
        }
        for (int i = 0; i < method.getParameterCount(); i++) {
            CpuTag tag = source.tagOf(i);
            if (tag != null
                    && isDeclared(tag.value(), keys, where, problems)
                    && parameters.put(tag.value(), i) != null) {
                problems.add("The tag key '" + tag.value() + "'" + where + " is given by two parameters.");
            }
        }
        return new MethodSpec(id, method, Map.copyOf(fixed), Map.copyOf(parameters), asked != SelectedBy.NOT);
    }

    /** For a method that has no annotation, and is named after the class that declares it. */
    public static MethodSpec plain(Method method) {
        Class<?> type = method.getDeclaringClass();
        return new MethodSpec(
                new TimerId(type.getName(), method.getName(), simpleName(type) + "." + method.getName()),
                method,
                Map.of(),
                Map.of(),
                true);
    }

    /** For each declared tag key, its fixed value as a label, or {@code none}. */
    public List<String> fixedValues(TagValues tags) {
        List<String> keys = tags.keys();
        return IntStream.range(0, keys.size())
                .mapToObj(key -> tags.admit(key, fixedTags.get(keys.get(key))))
                .toList();
    }

    private static boolean isDeclared(String key, List<String> keys, String where, List<String> problems) {
        if (!keys.contains(key)) {
            problems.add("The tag key '" + key + "'" + where + " is not declared in cputimed.tag-keys, which is " + keys
                    + ".");
        }
        return keys.contains(key);
    }

    public static String simpleName(Class<?> type) {
        return type.isAnonymousClass() ? ClassUtils.getShortName(type) : type.getSimpleName();
    }
}
