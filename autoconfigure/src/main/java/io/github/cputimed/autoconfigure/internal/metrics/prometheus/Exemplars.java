package io.github.cputimed.autoconfigure.internal.metrics.prometheus;

import io.prometheus.metrics.tracer.common.SpanContext;
import org.springframework.beans.factory.BeanFactory;

/** Prometheus asks for the current span now and then, on the thread that gives a meter a value. */
public final class Exemplars {
    private Exemplars() {}

    /**
     * Boot looks for the tracer at the first such question, and holds a lock meanwhile. Left to a timed call, that could wait for a
     * thread that is creating a bean, whose own timed call then waits for the lock.
     */
    public static void findTheTracer(BeanFactory beans) {
        try {
            beans.getBeanProvider(SpanContext.class).ifUnique(SpanContext::isCurrentSpanSampled);
        } catch (RuntimeException noTracer) {
            // This must not stop the start-up. The application meets the same failure once it needs the tracer itself.
        }
    }
}
