package com.acme.line;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Http;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** The built jars on one line of Boot. What differs between lines is in here; the rest has its tests elsewhere. */
class LineTest {
    private static final String BOOT = SpringBootVersion.getVersion();
    private static final String ENDPOINT = "/actuator/cputimed";

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    static class Application {
        @CpuTimed("callable")
        @GetMapping("/callable")
        public Callable<String> callable() {
            return Application::work;
        }

        @CpuTimed("mono")
        public Mono<String> mono() {
            return Mono.fromCallable(Application::work).subscribeOn(Schedulers.boundedElastic());
        }

        @Bean
        DataSource dataSource() {
            JdbcDataSource source = new JdbcDataSource();
            source.setUrl("jdbc:h2:mem:line");
            return source;
        }

        private static String work() {
            Burn.cpuMillis(50);
            return "done";
        }
    }

    private static ConfigurableApplicationContext start(String property) {
        return new SpringApplicationBuilder(Application.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "management.endpoints.web.exposure.include=cputimed,prometheus",
                        "spring.reactor.context-propagation=auto",
                        property)
                .run();
    }

    private static Http http(ConfigurableApplicationContext context) {
        return new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    private static Timer timer(ConfigurableApplicationContext context, String meter, String name) {
        return context.getBean(MeterRegistry.class).get(meter).tag("name", name).timer();
    }

    @Test
    void callsAreTimedAndAnEnabledEndpointTakesNoWrites() {
        assertThat(BOOT).isEqualTo(System.getProperty("expected.boot"));
        try (ConfigurableApplicationContext context = start("management.endpoint.cputimed.enabled=true")) {
            Http http = http(context);
            assertThat(http.get("/callable")).isEqualTo("done");
            assertThat(context.getBean(Application.class).mono().block()).isEqualTo("done");

            assertThat(http.send("DELETE", ENDPOINT, "").statusCode()).isEqualTo(405);
            assertThat(http.send("POST", ENDPOINT, "{\"enabled\": false}").statusCode())
                    .isEqualTo(405);
            assertThat(timer(context, "cputimed.cpu", "callable").totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(49);
            assertThat(http.get("/actuator/prometheus")).containsPattern("cputimed_wall_seconds_count.*\"mono\",?} 1");
            String report = http.get(ENDPOINT);
            assertThat(report).doesNotContain("Timing failed", "Set spring.reactor");
            assertThat(report.contains("is not tested on " + BOOT)).isEqualTo(BOOT.startsWith("3.3"));
            if (BOOT.startsWith("4")) {
                assertThat(report).contains("spring-boot-reactor");
                Hooks.enableAutomaticContextPropagation();
                context.getBean(Application.class).mono().block();
            }
            assertThat(timer(context, "cputimed.cpu", "mono").totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(49);
        }
    }

    @Test
    void theAccessSettingOpensWrites() {
        try (ConfigurableApplicationContext context = start("management.endpoint.cputimed.access=unrestricted")) {
            assertThat(http(context).send("DELETE", ENDPOINT, "").statusCode()).isEqualTo(204);
        }
    }

    @Test
    void statementsHaveTimersAndABusyThreadsAreAllInTheScrape() throws SQLException {
        try (ConfigurableApplicationContext context = start("cputimed.auto=observations");
                Connection connection = context.getBean(DataSource.class).getConnection();
                Statement statement = connection.createStatement()) {
            PrometheusMeterRegistry prometheus = context.getBean(PrometheusMeterRegistry.class);

            assertThat(timer(context, "cputimed.wall", "connection").count()).isOne();
            long runs = 0;
            long end = System.nanoTime() + 30_000_000_000L;
            do {
                statement.execute("select " + runs++ + " from dual");
            } while (timer(context, "cputimed.wall", "SELECT dual").count() == runs && System.nanoTime() < end);

            assertThat(prometheus.scrape())
                    .containsPattern("cputimed_wall_seconds_count.*SELECT dual.} " + runs + "\n");
            assertThat(Thread.getAllStackTraces().keySet())
                    .extracting(Thread::getName)
                    .contains("cputimed-replay");
            assertThat(timer(context, "cputimed.cpu", "SELECT dual").count()).isEqualTo(runs);
        }
    }
}
