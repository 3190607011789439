package io.github.cputimed.autoconfigure.internal.libraries;

import java.lang.reflect.Method;
import org.springframework.util.ClassUtils;

/** Which of the optional libraries the application has. It loads none of their classes. */
public final class OptionalLibraries {
    public static final boolean THREAD_ELEMENTS = has("kotlinx.coroutines.ThreadContextElement");
    /** Then Spring's proxy turns a suspend function into a publisher, and never resumes the continuation that it was given. */
    public static final boolean COROUTINE_BRIDGE = has("kotlinx.coroutines.reactor.MonoKt");

    public static final boolean REACTOR = has("reactor.core.publisher.Mono");
    public static final boolean EXEMPLARS = has("io.prometheus.metrics.tracer.common.SpanContext");
    public static final boolean MVC =
            has("org.springframework.web.servlet.DispatcherServlet") && has("jakarta.servlet.Servlet");

    private OptionalLibraries() {}

    public static boolean has(String className) {
        return ClassUtils.isPresent(className, OptionalLibraries.class.getClassLoader());
    }

    public static boolean isPublisher(Class<?> type) {
        return REACTOR
                && ClassUtils.resolveClassName(
                                "org.reactivestreams.Publisher", OptionalLibraries.class.getClassLoader())
                        .isAssignableFrom(type);
    }

    public static boolean isSuspending(Method method) {
        int last = method.getParameterCount() - 1;
        return last >= 0 && method.getParameterTypes()[last].getName().equals("kotlin.coroutines.Continuation");
    }
}
