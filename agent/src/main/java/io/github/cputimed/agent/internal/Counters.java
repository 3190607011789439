package io.github.cputimed.agent.internal;

import java.lang.invoke.MethodHandle;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the core library asks, by this class's name, for the calling virtual thread. The answer is its counters of CPU
 * time and allocation as a {@code LongSupplier[]}, or a {@code String} that says why the agent has refused this JDK, or
 * null if the agent was not started.
 */
public final class Counters implements Supplier<@Nullable Object> {

    private static volatile Supplier<@Nullable Object> answer = () -> null;

    public Counters() {}

    static void grant(Accounts accounts, MethodHandle currentCarrier) {
        answer = () -> {
            Account account = accounts.open(invoke(currentCarrier));
            return new LongSupplier[] {account::cpuNanos, account::allocatedBytes};
        };
    }

    static void refuse(String reason) {
        answer = () -> reason;
    }

    @Override
    public @Nullable Object get() {
        return answer.get();
    }

    private static Thread invoke(MethodHandle currentCarrier) {
        try {
            return (Thread) currentCarrier.invokeExact();
        } catch (Error outOfResources) {
            throw outOfResources;
        } catch (Throwable impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
