package io.github.cputimed.benchmarks;

import com.acme.catalogue.Catalogue;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** One copy of the catalogue in this JVM, with one connection to it. */
final class ServedCopy implements AutoCloseable {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final ConfigurableApplicationContext context;
    private final Socket connection;
    private final ThreadGroup threads = new ThreadGroup("copy");

    ServedCopy(List<Class<?>> more, List<String> properties) throws IOException {
        SpringApplicationBuilder application = new SpringApplicationBuilder(Catalogue.class)
                .sources(more.toArray(Class<?>[]::new))
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.tomcat.max-keep-alive-requests=-1",
                        "server.tomcat.keep-alive-timeout=-1",
                        "spring.main.banner-mode=off",
                        "logging.level.root=warn")
                .properties(properties.toArray(String[]::new));
        context = CompletableFuture.supplyAsync(application::run, start -> new Thread(threads, start).start())
                .join();
        connection = new Socket(
                InetAddress.getLoopbackAddress(),
                context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    /** Of all the threads that it has started, so those that time it too. */
    long cpuNanos() {
        Thread[] found = new Thread[2 * threads.activeCount()];
        return Stream.of(found)
                .limit(threads.enumerate(found))
                .mapToLong(thread -> THREADS.getThreadCpuTime(thread.getId()))
                .filter(nanos -> nanos > 0)
                .sum();
    }

    /** What CpuTimed says that it has cost, or NaN. */
    double ownNanos() {
        FunctionCounter own =
                context.getBean(MeterRegistry.class).find("cputimed.overhead").functionCounter();
        return own == null ? Double.NaN : own.count() * 1e9;
    }

    /** Its registry after a scrape, and so with every call that has ended. */
    MeterRegistry scraped() {
        PrometheusMeterRegistry registry = context.getBean(PrometheusMeterRegistry.class);
        var unused = registry.scrape();
        return registry;
    }

    void send(String path, int requests) throws IOException {
        byte[] request = ("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(StandardCharsets.US_ASCII);
        byte[] buffer = new byte[4096];
        for (int i = 0; i < requests; i++) {
            connection.getOutputStream().write(request);
            String reply = "";
            while (!reply.endsWith("0\r\n\r\n") && !reply.endsWith("}]")) {
                reply += new String(buffer, 0, connection.getInputStream().read(buffer), StandardCharsets.US_ASCII);
            }
            if (!reply.contains("\"ink\"")) {
                throw new IllegalStateException("Unexpected reply: " + reply);
            }
        }
    }

    @Override
    public void close() throws IOException {
        connection.close();
        context.close();
    }
}
