package io.github.cputimed.benchmarks;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.TimeUnit;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.aspectj.annotation.AspectJProxyFactory;

/** The hand-written ways to time a method. */
final class Peers {

    private Peers() {}

    static MeterRegistry prometheus() {
        return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    }

    static <T> T intercepted(T target, MethodInterceptor interceptor) {
        AspectJProxyFactory factory = factory(target);
        factory.addAdvice(interceptor);
        return factory.getProxy();
    }

    static <T> T advised(T target, Object aspect) {
        AspectJProxyFactory factory = factory(target);
        factory.addAspect(aspect);
        return factory.getProxy();
    }

    /** The least that any tool with two Micrometer timers must do. */
    static MethodInterceptor floor(MeterRegistry registry) {
        Timer wall = registry.timer("wall");
        Timer cpu = registry.timer("cpu");
        return invocation -> {
            long start = System.nanoTime();
            Object result = invocation.proceed();
            long elapsed = System.nanoTime() - start;
            wall.record(elapsed, TimeUnit.NANOSECONDS);
            cpu.record(elapsed, TimeUnit.NANOSECONDS);
            return result;
        };
    }

    private static AspectJProxyFactory factory(Object target) {
        AspectJProxyFactory factory = new AspectJProxyFactory(target);
        factory.setProxyTargetClass(true);
        return factory;
    }

    /** What most people would write: read both clocks before and after. */
    @Aspect
    public static class ObviousAspect {
        private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        private final MeterRegistry registry;

        ObviousAspect(MeterRegistry registry) {
            this.registry = registry;
        }

        @Around("@annotation(io.github.cputimed.CpuTimed)")
        public @Nullable Object time(ProceedingJoinPoint call) throws Throwable {
            long wall = System.nanoTime();
            long cpu = threads.getCurrentThreadCpuTime();
            try {
                return call.proceed();
            } finally {
                cpu = threads.getCurrentThreadCpuTime() - cpu;
                wall = System.nanoTime() - wall;
                String method = call.getSignature().getName();
                registry.timer("cpu", "method", method).record(cpu, TimeUnit.NANOSECONDS);
                registry.timer("wall", "method", method).record(wall, TimeUnit.NANOSECONDS);
            }
        }
    }
}
