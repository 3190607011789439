package io.github.cputimed.clock;

import org.jspecify.annotations.Nullable;

/** The clock of a virtual thread, for which the JDK counts nothing. */
final class VirtualThreadClock implements CpuClock {

    /** Found by name, since Java 17 has no {@code Thread.isVirtual()}. */
    private static final @Nullable Class<?> VIRTUAL_THREAD = virtualThreadClass();

    static boolean isCurrentThreadVirtual() {
        return VIRTUAL_THREAD != null && VIRTUAL_THREAD.isInstance(Thread.currentThread());
    }

    @Override
    public long cpuNanos() {
        return UNAVAILABLE;
    }

    @Override
    public String whyMissing(Quantity quantity) {
        return "The JDK gives no CPU time or allocation for virtual threads.";
    }

    private static @Nullable Class<?> virtualThreadClass() {
        try {
            return Class.forName("java.lang.BaseVirtualThread", false, null);
        } catch (ClassNotFoundException beforeVirtualThreads) {
            return null;
        }
    }
}
