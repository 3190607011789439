package io.github.cputimed.agent.internal.weave;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Weaves each class as it is loaded, and again whenever any agent has it retransformed. It runs for every class of the
 * application, mostly in a cold JVM, so it turns most away by name, and its usual path uses no lambda.
 */
final class Transformer implements ClassFileTransformer {

    private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();

    final Applications applications = new Applications();
    final Outcomes outcomes = new Outcomes();
    private final Annotations annotations = new Annotations();
    private final ParameterNames parameterNames = new ParameterNames();
    private final Instrumentation instrumentation;

    Transformer(Instrumentation instrumentation) {
        this.instrumentation = instrumentation;
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String path,
            @Nullable Class<?> loaded,
            ProtectionDomain domain,
            byte[] bytes) {
        if (loader == null || loader == PLATFORM || path == null) {
            return null;
        }
        String name = path.replace('/', '.');
        if (!Names.mayBeWoven(name)) {
            return null;
        }
        byte[] whole = bytes;
        try {
            boolean mayBeAnnotated = Names.mayBeAnnotated(name);
            List<Application> wanting = applications.wanting(loader, name);
            if (loaded != null) {
                whole = parameterNames.restore(loaded, bytes);
                outcomes.woven(loader, name, Set.of());
            }
            if (mayBeAnnotated || !wanting.isEmpty()) {
                List<Outline.Member> chosen = choose(loader, new Outline(whole), mayBeAnnotated, wanting);
                whole = chosen.isEmpty() ? whole : weave(loader, name, chosen, whole);
            }
        } catch (Throwable failure) {
            outcomes.failed(loader, name, failure.toString());
        }
        return whole == bytes ? null : whole;
    }

    /** The loaded classes that could be woven, of those with such a name. */
    List<Class<?>> loaded(Predicate<String> names) {
        List<Class<?>> found = new ArrayList<>();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            ClassLoader loader = type.getClassLoader();
            if (loader != null
                    && loader != PLATFORM
                    && names.test(type.getName())
                    && Names.mayBeWoven(type.getName())
                    && instrumentation.isModifiableClass(type)) {
                found.add(type);
            }
        }
        return found;
    }

    /** Leaves alone each class that reflection would show differently afterwards. */
    void retransform(List<Class<?>> types) {
        List<Class<?>> safe = new ArrayList<>();
        for (Class<?> type : types) {
            if (parameterNames.remember(type)) {
                safe.add(type);
            } else {
                outcomes.failed(
                        type.getClassLoader(),
                        type.getName(),
                        "this Java would lose the names of its parameters, and they cannot be read");
            }
        }
        retransformAllOrEach(safe);
    }

    /** The JVM changes all of them or none, so after a refusal they go one at a time. */
    private void retransformAllOrEach(List<Class<?>> types) {
        try {
            if (!types.isEmpty()) {
                instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
            }
        } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError refused) {
            for (Class<?> type : types) {
                if (types.size() > 1) {
                    retransformAllOrEach(List.of(type));
                } else {
                    outcomes.failed(type.getClassLoader(), type.getName(), refused.toString());
                }
            }
        }
    }

    private List<Outline.Member> choose(
            ClassLoader loader, Outline type, boolean mayBeAnnotated, List<Application> wanting) {
        Set<String> inherited = new HashSet<>();
        Annotations.Marks marks = mayBeAnnotated ? annotations.of(loader, type, inherited) : null;
        if (!inherited.isEmpty()) {
            retransformSoon(inherited);
        }
        List<Outline.Member> chosen = new ArrayList<>();
        for (Outline.Member method : type.methods()) {
            if (method.hasBody()) {
                boolean wanted = marks != null && marks.cover(method);
                for (Application application : wanting) {
                    wanted = wanted || application.wants(type, method);
                }
                if (wanted) {
                    chosen.add(method);
                }
            }
        }
        return chosen;
    }

    private byte[] weave(ClassLoader loader, String name, List<Outline.Member> methods, byte[] bytes) {
        if (!seesTheHooks(loader)) {
            outcomes.failed(loader, name, "its class loader does not see the agent");
            return bytes;
        }
        Map<String, Site> sites = new HashMap<>();
        Set<String> names = new HashSet<>();
        for (Outline.Member method : methods) {
            sites.put(method.name() + method.descriptor(), Hooks.SITES.of(loader, name, method));
            names.add(method.name());
        }
        byte[] woven = MethodWeaver.weave(bytes, sites);
        for (Site site : sites.values()) {
            applications.bind(site);
        }
        outcomes.woven(loader, name, names);
        return woven;
    }

    /** No class can be retransformed on a thread that is loading one. */
    private void retransformSoon(Set<String> names) {
        Thread thread = new Thread(null, () -> retransform(loaded(names::contains)), "cputimed-weaver", 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        thread.start();
    }

    private static boolean seesTheHooks(ClassLoader loader) {
        try {
            return Class.forName(Hooks.class.getName(), true, loader) == Hooks.class;
        } catch (ClassNotFoundException hidden) {
            return false;
        }
    }
}
