package io.github.cputimed.autoconfigure.internal.follow.reactor;

import io.github.cputimed.autoconfigure.internal.libraries.OptionalLibraries;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;
import reactor.core.Scannable;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

/** Whether Reactor restores thread locals from its context, and what is missing if not. */
public final class ReactorPropagation {
    private static final String PROPERTY = "spring.reactor.context-propagation";
    /** Null before Reactor 3.7.12. */
    private static final @Nullable MethodHandle IS_ENABLED = findGetter();

    private ReactorPropagation() {}

    static boolean isOn() throws Throwable {
        if (IS_ENABLED != null) {
            return (boolean) IS_ENABLED.invokeExact();
        }
        // The operator that Reactor chooses gives it away. An application's hooks may have wrapped it.
        Scannable probe = Scannable.from(Mono.never().contextWrite(Function.identity()));
        return restores(probe) || probe.parents().anyMatch(ReactorPropagation::restores);
    }

    public static String whatIsMissing(Environment environment, boolean hasLibrary) {
        List<String> steps = new ArrayList<>();
        if (!environment.getProperty(PROPERTY, "").strip().equalsIgnoreCase("auto")) {
            steps.add("Set " + PROPERTY + "=auto.");
        }
        if (!hasLibrary) {
            steps.add("Add the dependency io.micrometer:context-propagation.");
        }
        if (!OptionalLibraries.has("org.springframework.boot.autoconfigure.reactor.ReactorAutoConfiguration")
                && !OptionalLibraries.has("org.springframework.boot.reactor.autoconfigure.ReactorAutoConfiguration")) {
            steps.add(
                    "Add the dependency org.springframework.boot:spring-boot-reactor, in which Boot reads that setting.");
        }
        if (steps.isEmpty()) {
            steps.add("Reactor's automatic context propagation is off despite the setting: ReactorAutoConfiguration is"
                    + " excluded, or the application has switched the hook off.");
        }
        return "CPU time cannot be followed through a Mono or Flux without context propagation, and self CPU covers only"
                + " the method's body. " + String.join(" ", steps);
    }

    private static boolean restores(Scannable operator) {
        return operator.getClass().getName().endsWith("RestoringThreadLocals");
    }

    private static @Nullable MethodHandle findGetter() {
        try {
            return MethodHandles.publicLookup()
                    .findStatic(
                            Hooks.class, "isAutomaticContextPropagationEnabled", MethodType.methodType(boolean.class));
        } catch (ReflectiveOperationException older) {
            return null;
        }
    }
}
