package io.github.cputimed.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.cputimed.autoconfigure.internal.endpoint.CpuTimedEndpoint;
import io.github.cputimed.bench.Bench;
import io.github.cputimed.bench.Candidate;
import io.github.cputimed.internal.ledger.Ledger;
import io.github.cputimed.internal.ledger.Limit;
import io.github.cputimed.testing.Burn;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts an application of generated beans in this JVM, and prints its figures as "key=value" for {@link Scale}. */
final class ScaleProbe {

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
            System.out.println("scrape=" + millis(context.getBean(PrometheusMeterRegistry.class)::scrape));
            CpuTimedEndpoint endpoint =
                    context.getBeanProvider(CpuTimedEndpoint.class).getIfAvailable();
            if (endpoint != null) {
                ObjectMapper json = new ObjectMapper();
                System.out.println("endpoint=" + millis(() -> json.writeValueAsBytes(endpoint.timers(null))));
                System.out.println("tree="
                        + millis(() -> json.writeValueAsBytes(
                                endpoint.view("tree", null).getBody())));
                System.out.println("folded="
                        + context.getBean(Ledger.class).limits().all().stream()
                                .mapToLong(Limit::folded)
                                .sum());
            }
        }
    }

    private static double millis(Callable<?> work) {
        return Bench.samples(9)
                        .withWarmUp(Duration.ofSeconds(3))
                        .measure(Candidate.of("probe", work))
                        .wall()
                        .medianNanos()
                / 1e6;
    }
}
