package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Stands in for an object of a driver or a pool, with all its public interfaces, and passes every call on. */
abstract class JdbcProxy implements InvocationHandler {
    /** Only the most specific, so that a pool's usual objects have the one interface that a native image was told of. */
    private static final ClassValue<Class<?>[]> INTERFACES = new ClassValue<>() {
        @Override
        protected Class<?>[] computeValue(Class<?> type) {
            List<Class<?>> all = ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                    .flatMap(JdbcProxy::implementable)
                    .distinct()
                    .toList();
            return all.stream()
                    .filter(each -> all.stream().noneMatch(other -> other != each && each.isAssignableFrom(other)))
                    .toArray(Class<?>[]::new);
        }
    };

    final Object target;

    JdbcProxy(Object target) {
        this.target = target;
    }

    /** The handler of one of these proxies, or null. */
    static @Nullable JdbcProxy behind(@Nullable Object object) {
        return object instanceof Proxy
                        && Proxy.isProxyClass(object.getClass())
                        && Proxy.getInvocationHandler(object) instanceof JdbcProxy ours
                ? ours
                : null;
    }

    final Object newProxy() {
        return Proxy.newProxyInstance(target.getClass().getClassLoader(), INTERFACES.get(target.getClass()), this);
    }

    /** What every proxy does with a call that it has no interest in. */
    final @Nullable Object passOn(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        Object only = arguments != null && arguments.length == 1 ? arguments[0] : null;
        if (method.getDeclaringClass() == Object.class && only != null) {
            JdbcProxy other = behind(only);
            return only == proxy || target.equals(other == null ? only : other.target);
        }
        Object result = call(method, arguments);
        return result == target && only instanceof Class<?> unwrapped && unwrapped.isInstance(proxy) ? proxy : result;
    }

    final @Nullable Object call(Method method, @Nullable Object @Nullable [] arguments) throws Throwable {
        try {
            return method.invoke(target, arguments);
        } catch (InvocationTargetException thrown) {
            throw thrown.getTargetException();
        }
    }

    private static Stream<Class<?>> implementable(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                        && !type.isSealed()
                        && type.getModule().isExported(type.getPackageName())
                ? Stream.of(type)
                : Stream.of(type.getInterfaces()).flatMap(JdbcProxy::implementable);
    }
}
