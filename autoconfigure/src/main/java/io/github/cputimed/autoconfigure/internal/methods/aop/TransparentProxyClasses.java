package io.github.cputimed.autoconfigure.internal.methods.aop;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.springframework.aop.framework.Advised;
import org.springframework.aot.AotDetector;
import org.springframework.cglib.core.ClassLoaderAwareGeneratorStrategy;
import org.springframework.cglib.core.NamingPolicy;
import org.springframework.cglib.core.Predicate;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.Dispatcher;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.Factory;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.cglib.proxy.NoOp;

/**
 * Generates a twin of one of Spring's proxy classes, without the handler that wraps undeclared checked exceptions. Spring generates
 * such a class only for Kotlin, and offers no setting for it.
 */
final class TransparentProxyClasses {
    private static final String MARK = "$$SpringCGLIB$$0Timed";

    private TransparentProxyClasses() {}

    static boolean isTwin(Class<?> type) {
        return type.getName().contains(MARK);
    }

    /** Its three callbacks are an interceptor for calls, a dispatcher for {@link Advised}, and none for {@code finalize}. */
    static Class<?> twinOf(Class<?> springs) {
        Class<?>[] interfaces = Stream.of(springs.getInterfaces())
                .filter(type -> type != Factory.class)
                .toArray(Class<?>[]::new);
        boolean isOfInterfaces = Proxy.isProxyClass(springs);
        Class<?> neighbour = isOfInterfaces ? neighbourAmong(interfaces, springs) : springs.getSuperclass();
        Enhancer enhancer = new Enhancer();
        enhancer.setClassLoader(springs.getClassLoader());
        enhancer.setSuperclass(isOfInterfaces ? Object.class : springs.getSuperclass());
        enhancer.setContextClass(neighbour);
        enhancer.setInterfaces(interfaces);
        enhancer.setNamingPolicy(new Naming(neighbour, interfaces));
        enhancer.setAttemptLoad(AotDetector.useGeneratedArtifacts());
        enhancer.setStrategy(new ClassLoaderAwareGeneratorStrategy(springs.getClassLoader()));

        enhancer.setCallbackFilter(Routing.INSTANCE);
        enhancer.setCallbackTypes(new Class<?>[] {MethodInterceptor.class, Dispatcher.class, NoOp.class});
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

    /** The name depends only on the types, so that a class which was generated ahead of time is found again. */
    private static final class Naming implements NamingPolicy {
        private final String name;

        Naming(Class<?> neighbour, Class<?>[] interfaces) {
            name = neighbour.getName().replaceFirst("^(?=javax?\\.)", "_")
                    + MARK
                    + Integer.toHexString(
                            Stream.of(interfaces).map(Class::getName).toList().hashCode());
        }

        @Override
        public String getClassName(String prefix, String source, Object key, Predicate isTaken) {
            String free = name;
            while (isTaken.evaluate(free)) {
                free += "_";
            }
            return free;
        }
    }

    private enum Routing implements CallbackFilter {
        INSTANCE;

        @Override
        public int accept(Method method) {
            if (method.getName().equals("finalize") && method.getParameterCount() == 0) {
                return 2;
            }
            Class<?> owner = method.getDeclaringClass();
            return owner.isInterface() && owner.isAssignableFrom(Advised.class) ? 1 : 0;
        }
    }
}
