package io.github.cputimed.internal.guard;

import java.security.PrivilegedAction;

/** Makes threads that keep nothing of their creator alive: no thread-local value and no class loader. */
public final class DaemonThreads {

    private DaemonThreads() {}

    public static Thread create(String name, Runnable work) {
        Thread thread = unattached(() -> new Thread(null, work, name, 0, false));
        thread.setDaemon(true);
        thread.setContextClassLoader(null);
        return thread;
    }

    /** Before Java 24 a new thread keeps the class loaders of all code on its creator's stack, which may be a woven method's. */
    @SuppressWarnings("removal")
    private static Thread unattached(PrivilegedAction<Thread> creation) {
        return Runtime.version().feature() < 24
                ? java.security.AccessController.doPrivileged(creation)
                : creation.run();
    }
}
