package io.github.cputimed.autoconfigure.internal.methods.aop;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.AotDetector;
import org.springframework.cglib.core.ClassLoaderAwareGeneratorStrategy;
import org.springframework.cglib.core.NamingPolicy;
import org.springframework.cglib.core.Predicate;
import org.springframework.cglib.proxy.Enhancer;

/** Sets up Spring's class generator, so that a class which was generated ahead of time is found again. */
public final class GeneratedClasses {
    static final String MARK = "$$SpringCGLIB$$0Timed";

    private GeneratedClasses() {}

    /** The class is defined in the package of its neighbour. It wraps no exception. */
    public static Enhancer enhancer(
            Class<?> superclass, Class<?>[] interfaces, Class<?> neighbour, @Nullable ClassLoader loader) {
        Enhancer enhancer = new Enhancer();
        enhancer.setClassLoader(loader);
        enhancer.setSuperclass(superclass);
        enhancer.setContextClass(neighbour);
        enhancer.setInterfaces(interfaces);
        enhancer.setNamingPolicy(new Naming(neighbour, interfaces));
        enhancer.setAttemptLoad(AotDetector.useGeneratedArtifacts());
        enhancer.setStrategy(new ClassLoaderAwareGeneratorStrategy(loader));
        return enhancer;
    }

    /** The name depends only on the types. */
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
}
