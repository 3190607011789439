package io.github.cputimed.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.bench.Bench;
import io.github.cputimed.bench.Candidate;
import io.github.cputimed.bench.Measurement;
import io.github.cputimed.internal.limits.Limit;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts an application of generated beans in this JVM, and prints its figures as "key=value" for {@link Scale}. */
final class ScaleProbe {

    private static final int LARGER_THAN_CACHES = 128 << 20;

    private ScaleProbe() {}

    /** Takes the number of beans, then the application's own arguments. */
    public static void main(String[] args) throws Exception {
        Class<?>[] beans = new Class<?>[Integer.parseInt(args[0])];
        for (int i = 0; i < beans.length; i++) {
            beans[i] = Class.forName(GeneratedBeans.className(i));
        }
        try (ConfigurableApplicationContext context = Boot.with(beans).run(args)) {
            System.out.println("startup=" + ManagementFactory.getRuntimeMXBean().getUptime());
            if (Boolean.getBoolean("startupOnly")) {
                return;
            }
            for (Class<?> bean : beans) {
                for (Method method : bean.getDeclaredMethods()) {
                    method.setAccessible(true);
                    method.invoke(context.getBean(bean));
                }
            }
            System.out.println("heap=" + Burn.liveHeapBytes());
            PrometheusMeterRegistry registry = context.getBean(PrometheusMeterRegistry.class);
            CpuTimedEndpoint endpoint =
                    context.getBeanProvider(CpuTimedEndpoint.class).getIfAvailable();
            if (endpoint == null) {
                registerByHand(registry, beans);
            } else {
                ObjectMapper json = new ObjectMapper();
                printRead(
                        "endpoint",
                        () -> json.writeValueAsBytes(
                                endpoint.timers(null, null, null, null, null).getBody()));
                printRead(
                        "tree",
                        () -> json.writeValueAsBytes(
                                context.getBean(Views.class).tree(new Periods(null, null, null, null))));
                System.out.println("folded="
                        + Objects.requireNonNull(
                                        context.getBean(TimedApplication.class).engine())
                                .limits()
                                .all()
                                .stream()
                                .mapToLong(Limit::folded)
                                .sum());
            }
            printRead("scrape", registry::scrape);
        }
    }

    /** The peer of a scrape: as many plain Micrometer meters, with the same tags. */
    private static void registerByHand(MeterRegistry registry, Class<?>[] beans) {
        for (Class<?> bean : beans) {
            for (Method method : bean.getDeclaredMethods()) {
                Tags tags = Tags.of(
                        "class",
                        bean.getName(),
                        "method",
                        method.getName(),
                        "name",
                        bean.getSimpleName() + "." + method.getName());
                Duration time = Duration.ofNanos(ThreadLocalRandom.current().nextInt(1000, 100_000));
                registry.timer("cputimed.wall", tags.and("exception", "none")).record(time);
                registry.timer("cputimed.cpu", tags.and("exception", "none")).record(time);
                registry.counter("cputimed.cpu.self.seconds", tags).increment(time.toNanos() * 1e-9);
                registry.counter("cputimed.allocated.bytes", tags).increment(1000);
            }
        }
    }

    /**
     * Read again at once, a small application's figures are still in the processor's caches and a large one's are not.
     * In production the reads come seconds apart, and neither is.
     */
    private static void printRead(String key, Callable<?> read) {
        Measurement repeated =
                Bench.samples(15).withWarmUp(Duration.ofSeconds(5)).measure(Candidate.of(key, read));
        long[] otherWork = new long[LARGER_THAN_CACHES / Long.BYTES];
        Measurement apart =
                Bench.samples(15).measure(Candidate.of(key, () -> touch(otherWork), flushed -> read.call()));
        System.out.println(key + "=" + apart.wall().medianNanos() / 1e6);
        System.out.println(key + "Repeated=" + repeated.wall().medianNanos() / 1e6);
        System.out.println(key + "Allocated=" + repeated.allocatedBytes().orElseThrow() / 1e6);
    }

    private static long[] touch(long[] memory) {
        for (int i = 0; i < memory.length; i++) {
            memory[i]++;
        }
        return memory;
    }
}
