package io.github.cputimed.clock;

import io.github.cputimed.internal.probe.IdleAwareClock;
import io.github.cputimed.internal.reading.Quantity;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The clock of a virtual thread. The JDK counts nothing for one, so the figures come from the agent, if it is there. */
final class VirtualThreadClock implements CpuClock, IdleAwareClock {

    /** Found by name, since Java 17 has no {@code Thread.isVirtual()}. */
    private static final @Nullable Class<?> VIRTUAL_THREAD = virtualThreadClass();

    private static final @Nullable Supplier<?> AGENT = VIRTUAL_THREAD == null ? null : findAgent();

    private static final String NO_AGENT = "The JDK gives no CPU time or allocation for virtual threads."
            + " Start the JVM with -javaagent:cputimed-agent-<version>.jar to measure them.";

    /** CPU time and allocation, in that order. */
    private final LongSupplier @Nullable [] counters;

    private final String whyNoCounters;

    /** Takes 1 for resting and 0 for awake. Not every version of the agent has it. */
    private final @Nullable IntConsumer rests;

    VirtualThreadClock() {
        Object answer = AGENT == null ? null : AGENT.get();
        counters = answer instanceof LongSupplier[] granted ? granted : null;
        rests = counters != null && counters[0] instanceof IntConsumer consumer ? consumer : null;
        whyNoCounters = answer instanceof String refusal ? refusal : NO_AGENT;
    }

    static boolean isCurrentThreadVirtual() {
        return VIRTUAL_THREAD != null && VIRTUAL_THREAD.isInstance(Thread.currentThread());
    }

    @Override
    public void rest(boolean resting) {
        if (rests != null) {
            rests.accept(resting ? 1 : 0);
        }
    }

    @Override
    public long cpuNanos() {
        return counters == null ? UNAVAILABLE : counters[0].getAsLong();
    }

    @Override
    public long allocatedBytes() {
        return counters == null ? UNAVAILABLE : counters[1].getAsLong();
    }

    @Override
    public String whyMissing(Quantity quantity) {
        if (counters == null) {
            return whyNoCounters;
        }
        return switch (quantity) {
            case CPU -> JdkCounters.whyNoCpu();
            case ALLOCATION -> JdkCounters.whyNoAllocation();
            case SPLIT -> "User and system time cannot be told apart on a virtual thread.";
        };
    }

    private static @Nullable Class<?> virtualThreadClass() {
        try {
            return Class.forName("java.lang.BaseVirtualThread", false, null);
        } catch (ClassNotFoundException beforeVirtualThreads) {
            return null;
        }
    }

    /** The agent lives in the system class loader, and shares only the JDK's types with the application. */
    private static @Nullable Supplier<?> findAgent() {
        try {
            return Class.forName("io.github.cputimed.agent.internal.Counters", true, ClassLoader.getSystemClassLoader())
                    .asSubclass(Supplier.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | RuntimeException | LinkageError absent) {
            return null;
        }
    }
}
