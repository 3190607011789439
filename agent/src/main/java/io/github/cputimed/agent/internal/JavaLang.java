package io.github.cputimed.agent.internal;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandles;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.Set;

/**
 * Gets access to {@code java.lang}. Opening it to the agent's own module would open it to the whole class path, so it is
 * opened to a copy of this class in a class loader of its own.
 */
public final class JavaLang {

    private JavaLang() {}

    static MethodHandles.Lookup open(Instrumentation instrumentation) throws IOException, ReflectiveOperationException {
        URL jar = JavaLang.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {jar}, ClassLoader.getPlatformClassLoader())) {
            instrumentation.redefineModule(
                    Thread.class.getModule(),
                    Set.of(),
                    Map.of(),
                    Map.of("java.lang", Set.of(loader.getUnnamedModule())),
                    Set.of(),
                    Map.of());
            return (MethodHandles.Lookup) loader.loadClass(JavaLang.class.getName())
                    .getMethod("lookup")
                    .invoke(null);
        }
    }

    /** Succeeds only in the copy. */
    public static MethodHandles.Lookup lookup() throws IllegalAccessException {
        return MethodHandles.privateLookupIn(Thread.class, MethodHandles.lookup());
    }
}
