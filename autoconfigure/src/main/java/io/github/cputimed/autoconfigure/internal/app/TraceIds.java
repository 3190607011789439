package io.github.cputimed.autoconfigure.internal.app;

import java.lang.reflect.Method;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the trace id that the thread's log lines have. */
final class TraceIds {
    /**
     * OpenTelemetry's Java agent adds the id to each log event, and never to the MDC. An application need not have OpenTelemetry's
     * API, but the agent's own copy of it is on the boot class path.
     */
    private static final String AGENTS_API = "io.opentelemetry.javaagent.shaded.io.opentelemetry.api.trace.";

    private TraceIds() {}

    static Supplier<@Nullable String> source() {
        Supplier<@Nullable String> logged = isPresent("org.slf4j.MDC") ? TraceIds::fromMdc : () -> null;
        if (!isPresent(AGENTS_API + "Span")) {
            return logged;
        }
        Method current = method("Span", "current");
        Method context = method("Span", "getSpanContext");
        Method isValid = method("SpanContext", "isValid");
        Method traceId = method("SpanContext", "getTraceId");
        return () -> {
            Object span = ReflectionUtils.invokeMethod(context, ReflectionUtils.invokeMethod(current, null));
            return Objects.equals(ReflectionUtils.invokeMethod(isValid, span), true)
                    ? (String) ReflectionUtils.invokeMethod(traceId, span)
                    : logged.get();
        };
    }

    private static @Nullable String fromMdc() {
        String id = MDC.get("traceId");
        return id != null ? id : MDC.get("trace_id");
    }

    private static boolean isPresent(String type) {
        return ClassUtils.isPresent(type, TraceIds.class.getClassLoader());
    }

    private static Method method(String type, String name) {
        return ClassUtils.getMethod(
                ClassUtils.resolveClassName(AGENTS_API + type, TraceIds.class.getClassLoader()), name);
    }
}
