package io.github.cputimed.autoconfigure.internal.methods.proxies;

import io.github.cputimed.autoconfigure.internal.methods.beans.BeanType;
import io.github.cputimed.autoconfigure.internal.methods.beans.InfrastructureBeans;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Finds ways in which an application could notice a proxy that nobody asked for, even if it would not surely break. */
public final class ProxySideEffects {
    private ProxySideEffects() {}

    public static @Nullable String of(BeanType type, ProxyKind proxying, Predicate<Class<?>> isOwn) {
        Class<?> userClass = type.userClass();
        String telltale = proxying == ProxyKind.INTERFACES ? "it could no longer be injected by its class" : null;
        for (Class<?> each = userClass;
                telltale == null && each != null && each != Object.class;
                each = each.getSuperclass()) {
            telltale = isOwn.test(each)
                    ? inClass(each)
                    : "it extends " + each.getName() + ", whose library may look at it";
        }
        if (telltale == null) {
            telltale = type.hierarchy().stream()
                    .filter(each -> !InfrastructureBeans.isFrameworkClass(each))
                    .<Class<?>>map(ProxySafeAnnotations::firstUnknownIn)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .map(kind -> "whatever reads its @" + kind.getSimpleName() + " may not look behind a proxy")
                    .orElse(null);
        }
        if (telltale == null && Serializable.class.isAssignableFrom(userClass)) {
            telltale = "it may be stored";
        }
        return telltale == null ? null : explain(telltale);
    }

    public static String explain(String telltale) {
        return "A new proxy could be noticed, as " + telltale
                + ". cputimed.include or @CpuTimed times it all the same.";
    }

    private static @Nullable String inClass(Class<?> type) {
        for (Field field : type.getDeclaredFields()) {
            if ((field.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0 && !field.isSynthetic()) {
                return "its field " + field.getName() + " is not private";
            }
        }

        for (Method method : type.getDeclaredMethods()) {
            if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
                return "a proxy would replace its " + method.getName();
            }
            if (method.getGenericParameterTypes().length > 0 && returnsAFlowWhenResumed(method)) {
                return "a proxy would run its suspend function " + method.getName() + " as a coroutine of its own";
            }
        }
        return null;
    }

    private static boolean returnsAFlowWhenResumed(Method method) {
        String last = method.getGenericParameterTypes()[method.getParameterCount() - 1].getTypeName();
        return last.startsWith("kotlin.coroutines.Continuation<? super kotlinx.coroutines.flow.Flow");
    }
}
