package io.github.cputimed.autoconfigure.internal.methods.aop;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.Dispatcher;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.util.ReflectionUtils;

/**
 * Generates a twin of one of Spring's proxy classes, without the handler that wraps undeclared checked exceptions. Spring generates
 * such a class only for Kotlin, and offers no setting for it.
 */
final class TransparentProxyClasses {
    private TransparentProxyClasses() {}

    static boolean isTwin(Class<?> type) {
        return type.getName().contains(GeneratedClasses.MARK);
    }

    /**
     * Its callbacks are an interceptor for calls, a dispatcher for what reads {@link Advised}, none for {@code finalize}, an interceptor for
     * equality, and a dispatcher for what changes {@link Advised}.
     */
    static Class<?> twinOf(Class<?> springs) {
        Class<?>[] interfaces = Stream.of(springs.getInterfaces())
                .filter(type -> type != Factory.class)
                .toArray(Class<?>[]::new);
        boolean isOfInterfaces = Proxy.isProxyClass(springs);
        Class<?> neighbour = isOfInterfaces ? neighbourAmong(interfaces, springs) : springs.getSuperclass();
        Enhancer enhancer = GeneratedClasses.enhancer(
                isOfInterfaces ? Object.class : springs.getSuperclass(),
                interfaces,
                neighbour,
                springs.getClassLoader());
        enhancer.setCallbackFilter(Routing.INSTANCE);
        enhancer.setCallbackTypes(new Class<?>[] {
            MethodInterceptor.class, Dispatcher.class, NoOp.class, MethodInterceptor.class, Dispatcher.class
        });
        return enhancer.createClass();
    }

    /** A class can be defined only in the package of one that its loader has, and must be in that of a hidden interface. */
    private static Class<?> neighbourAmong(Class<?>[] interfaces, Class<?> springs) {
        return Stream.concat(
                        Stream.of(interfaces).filter(type -> !Modifier.isPublic(type.getModifiers())),
                        Stream.of(interfaces).filter(type -> type.getClassLoader() == springs.getClassLoader()))
                .findFirst()
                .orElse(TransparentProxyClasses.class);
    }

    private enum Routing implements CallbackFilter {
        INSTANCE;

        @Override
        public int accept(Method method) {
            if (method.getName().equals("finalize") && method.getParameterCount() == 0) {
                return 2;
            }
            if (ReflectionUtils.isEqualsMethod(method) || ReflectionUtils.isHashCodeMethod(method)) {
                return 3;
            }
            Class<?> owner = method.getDeclaringClass();
            if (!owner.isInterface() || !owner.isAssignableFrom(Advised.class)) {
                return 0;
            }
            return method.getName().matches("(get|is|indexOf|to).*") ? 1 : 4;
        }
    }
}
