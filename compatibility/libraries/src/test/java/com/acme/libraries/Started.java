package com.acme.libraries;

import static org.awaitility.Awaitility.await;

import io.github.cputimed.testing.Http;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** An application on loopback, with {@code cputimed.auto} on. */
public record Started(ConfigurableApplicationContext context) implements AutoCloseable {
    public static final String R2DBC = "org.springframework.boot.r2dbc.autoconfigure.R2dbcAutoConfiguration";

    public static Started of(WebApplicationType type, List<Class<?>> sources, String... properties) {
        return new Started(new SpringApplicationBuilder(sources.toArray(Class<?>[]::new))
                .web(type)
                .registerShutdownHook(false)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "spring.main.allow-bean-definition-overriding=true",
                        "logging.level.root=error",
                        "spring.batch.job.enabled=false",
                        "cputimed.auto=requests,observations,sql",
                        "jdbc.datasource-proxy.enabled=false",
                        "management.endpoints.web.exposure.include=cputimed",
                        // Where R2DBC is set up, JDBC is not.
                        "spring.autoconfigure.exclude=" + R2DBC)
                .properties(properties)
                .run());
    }

    public Http http() {
        return new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    public Set<String> names() {
        return context.getBean(MeterRegistry.class).find("cputimed.wall").timers().stream()
                .map(timer -> timer.getId().getTag("name"))
                .collect(Collectors.toSet());
    }

    /** The timer of CPU time, once it has so many calls. */
    public Timer cpu(String name, String exception, int calls) {
        return await().alias(name)
                .ignoreExceptions()
                .until(
                        () -> context.getBean(MeterRegistry.class)
                                .get("cputimed.cpu")
                                .tags("name", name, "exception", exception)
                                .timer(),
                        timer -> timer.count() == calls);
    }

    @Override
    public void close() {
        context.close();
    }
}
