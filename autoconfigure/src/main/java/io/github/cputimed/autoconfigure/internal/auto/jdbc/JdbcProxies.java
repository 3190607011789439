package io.github.cputimed.autoconfigure.internal.auto.jdbc;

import io.github.cputimed.autoconfigure.internal.methods.aop.GeneratedClasses;
import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.text.Text;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.sql.Wrapper;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.CallbackFilter;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.NoOp;
import org.springframework.cglib.proxy.ProxyRefDispatcher;
import org.springframework.util.ClassUtils;

/**
 * Makes the proxies of connections and statements, with all the public interfaces of what they stand in for. A generated method passes
 * its call straight on. The JDK's proxies use reflection for that, which adds a hundredth to a request that runs a statement.
 */
final class JdbcProxies {
    private static final Callback[] CALLBACKS = {
        NoOp.INSTANCE, (ProxyRefDispatcher) proxy -> ((JdbcProxy<?>) proxy).target
    };

    private final UnaryOperator<Class<?>> bases;
    private final Notebook notebook;
    private final Map<Class<?>, Prototype> prototypes = new ConcurrentHashMap<>();

    /** Nearly all are of one class, and a table costs several cache misses. */
    private @Nullable Prototype latest;

    /** Without a proxy, objects of that class are left as they are. */
    private record Prototype(Class<?> type, @Nullable JdbcProxy<?> proxy) {}

    /** {@code bases} gives the subclass of {@link JdbcProxy} for each class of target. */
    JdbcProxies(UnaryOperator<Class<?>> bases, Notebook notebook) {
        this.bases = bases;
        this.notebook = notebook;
    }

    /** Null where its class can have none. */
    @SuppressWarnings("unchecked") // The proxy has the interfaces of the target's class.
    <T extends Wrapper> @Nullable JdbcProxy<T> around(T target, ConnectionUse use) {
        Prototype known = latest;
        if (known == null || known.type != target.getClass()) {
            known = prototypeFor(target.getClass());
            latest = known;
        }
        return known.proxy == null ? null : ((JdbcProxy<T>) known.proxy).copyFor(target, use);
    }

    private Prototype prototypeFor(Class<?> type) {
        Prototype known = prototypes.get(type);
        if (known == null) {
            StackHeadroom.require();
            known = new Prototype(type, generateOrNote(type));
            prototypes.put(type, known);
        }
        return known;
    }

    private @Nullable JdbcProxy<?> generateOrNote(Class<?> type) {
        try {
            return generate(bases.apply(type), type);
        } catch (RuntimeException | LinkageError failure) {
            notebook.note(
                    "The JDBC class " + type.getName(),
                    "It is not wrapped, so its statements are not timed. Making its proxy failed: "
                            + Text.label(failure.toString(), 300));
            return null;
        }
    }

    static JdbcProxy<?> generate(Class<?> base, Class<?> type) {
        Class<?>[] interfaces = interfacesOf(type);
        // A driver in a class loader below ours has interfaces that only its own can see.
        Class<?> neighbour = Stream.of(interfaces)
                .filter(each -> !ClassUtils.isVisible(each, base.getClassLoader()))
                .findFirst()
                .orElse(base);
        Enhancer enhancer = GeneratedClasses.enhancer(base, interfaces, neighbour, neighbour.getClassLoader());
        enhancer.setUseFactory(false);
        enhancer.setCallbackFilter(Routing.INSTANCE);
        enhancer.setCallbacks(CALLBACKS);
        return (JdbcProxy<?>) enhancer.create();
    }

    /** Only the most specific, so that a pool's usual objects have the one interface that a native image has a class for. */
    private static Class<?>[] interfacesOf(Class<?> type) {
        List<Class<?>> all = ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .flatMap(JdbcProxies::implementable)
                .distinct()
                .toList();
        return all.stream()
                .filter(each -> all.stream().noneMatch(other -> other != each && each.isAssignableFrom(other)))
                .toArray(Class<?>[]::new);
    }

    private static Stream<Class<?>> implementable(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                        && !type.isSealed()
                        && type.getModule().isExported(type.getPackageName())
                ? Stream.of(type)
                : Stream.of(type.getInterfaces()).flatMap(JdbcProxies::implementable);
    }

    /** What no class of ours implements goes to the target. */
    private enum Routing implements CallbackFilter {
        INSTANCE;

        @Override
        public int accept(Method method) {
            return method.getDeclaringClass().isInterface() ? 1 : 0;
        }
    }
}
