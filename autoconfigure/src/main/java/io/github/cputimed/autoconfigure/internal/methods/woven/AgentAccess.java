package io.github.cputimed.autoconfigure.internal.methods.woven;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.methods.aop.ProxiedCallMarker;
import io.github.cputimed.autoconfigure.internal.methods.inventory.AgentCoverage;
import io.github.cputimed.autoconfigure.internal.methods.inventory.WovenChoices;
import io.github.cputimed.autoconfigure.internal.methods.patterns.BeanPattern;
import io.github.cputimed.autoconfigure.internal.notes.Skipped;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One application's use of the agent. Unlike the rest of this package, it can be loaded where there is no agent. */
public interface AgentAccess extends AgentCoverage {

    String PROPERTY = "cputimed.weave";

    /** What one of the application's contexts brings. */
    record Context(WovenChoices choices, List<BeanPattern> exclude, Supplier<TimingRuntime> running) {}

    @Override
    default boolean isOn() {
        return false;
    }

    @Override
    default Set<Method> weave(List<Method> methods) {
        return Set.of();
    }

    default void join(Context context) {}

    /** When the last context has left, the agent lets go of the application. */
    default void leave(Context context) {}

    /** Says that a singleton, before it has a proxy, is this application's. */
    default void own(Object bean, boolean isAnnotatedByItsFactory) {}

    default @Nullable ProxiedCallMarker arrivals() {
        return null;
    }

    /**
     * Weaves what a pattern names, now and in classes that are loaded later. Returns the number of methods that it found.
     *
     * @throws IllegalArgumentException with the reason, if it is refused. Nothing has changed then.
     */
    default int add(BeanPattern pattern, int timerLimit) {
        throw new IllegalArgumentException(
                "It needs the agent. Start the JVM with -javaagent:cputimed-agent-<version>.jar.");
    }

    /** Returns whether there was such a pattern. */
    default boolean remove(String pattern) {
        return false;
    }

    /** Each with the number of its methods. */
    default Map<String, Integer> patterns() {
        return Map.of();
    }

    default List<Skipped> failures() {
        return List.of();
    }

    /** Whether a pattern has named a method of this name. */
    default boolean isNamed(String className, String method) {
        return false;
    }

    /** Whether such a method has been called, and opens a call by its own code. */
    default boolean opensACall(String className, String method) {
        return false;
    }

    /** The pattern that would weave a method, or null if none can. */
    default @Nullable String patternFor(String className, String method) {
        return null;
    }
}
