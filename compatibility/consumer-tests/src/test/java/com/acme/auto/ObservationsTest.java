package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.profile.Profiler;
import io.micrometer.common.KeyValue;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationFilter;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.observation.annotation.Observed;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

class ObservationsTest {
    private static final InMemorySpanExporter SPANS = InMemorySpanExporter.create();
    private static Server server;

    static class Jobs {
        @Scheduled(initialDelay = 200, fixedDelay = 600_000)
        void rebuild() {
            Known.burn(20);
        }

        @CpuTimed("both")
        @Scheduled(initialDelay = 200, fixedDelay = 600_000)
        void timedToo() {
            Known.burn(20);
        }

        @Observed
        public void observed() {
            Known.burn(10);
        }

        @Observed(contextualName = "observed-and-timed")
        @CpuTimed("once")
        public void observedAndTimed() {
            Known.burn(10);
        }
    }

    static class Tasks implements SchedulingConfigurer {
        @Override
        public void configureTasks(ScheduledTaskRegistrar tasks) {
            tasks.addFixedDelayTask(() -> Known.burn(20), Duration.ofHours(1));
        }

        @Bean
        Object anonymous() {
            return new Object() {
                @SuppressWarnings("UnusedMethod") // Spring calls it.
                @Scheduled(initialDelay = 200)
                void tick() {
                    Known.burn(1);
                }
            };
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @EnableScheduling
    @Import({Jobs.class, Tasks.class, Billed.class})
    static class Application {
        @Bean
        DefaultTracingObservationHandler tracing() {
            SdkTracerProvider provider = SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(SPANS))
                    .build();
            return new DefaultTracingObservationHandler(
                    new OtelTracer(provider.get("test"), new OtelCurrentTraceContext(), event -> {}));
        }

        /** Boot 3 sets up a tracer of its own from the same class path, which takes the requests. */
        @Bean
        SpanProcessor toMemory() {
            return SimpleSpanProcessor.create(SPANS);
        }

        @Bean
        MeterFilter replaced() {
            return MeterFilter.replaceTagValues("uri", uri -> uri.startsWith("/private") ? "/private" : uri);
        }

        @Bean
        MeterFilter denied() {
            return MeterFilter.deny(id -> String.valueOf(id.getTag("uri")).startsWith("/denied"));
        }

        @Bean
        MeterFilter ignored() {
            return MeterFilter.ignoreTags("recipient");
        }

        @Bean
        ObservationFilter tenants() {
            return context -> "http.server.requests".equals(context.getName())
                    ? context.addHighCardinalityKeyValue(KeyValue.of("tenant", "acme"))
                    : context;
        }
    }

    @RestController
    static class Billed {
        @GetMapping("/billed/{id}")
        String billed() {
            Known.burn(30);
            return "billed";
        }
    }

    @BeforeAll
    static void start() {
        server = Server.open(
                WebApplicationType.SERVLET,
                Application.class,
                "cputimed.auto=requests,observations",
                "cputimed.tag-keys=tenant",
                "cputimed.measure.waits=true",
                "management.tracing.sampling.probability=1",
                "management.observations.annotations.enabled=true");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Timer timer(String... tags) {
        return server.bean(MeterRegistry.class).get("cputimed.cpu").tags(tags).timer();
    }

    private static double spanCpu(String name) {
        return Double.parseDouble(SPANS.getFinishedSpanItems().stream()
                .filter(span -> span.getName().equals(name))
                .findFirst()
                .orElseThrow()
                .getAttributes()
                .get(AttributeKey.stringKey("cputimed.cpu.ns")));
    }

    @Test
    void jobsAndObservedMethodsAreCallsAndOneThatIsAlsoTimedCountsOnce() {
        server.bean(Jobs.class).observed();
        server.bean(Jobs.class).observedAndTimed();

        await().ignoreExceptions().untilAsserted(() -> {
            assertThat(timer("name", "Jobs.rebuild").totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(19);
            assertThat(timer("name", "both").count()).isEqualTo(1);
        });
        assertThat(timer("name", "Jobs.observed").totalTime(TimeUnit.MILLISECONDS))
                .isGreaterThan(9);
        assertThat(server.figure("once", "selfCpu")).isGreaterThan(0.009);
        assertThat(spanCpu("observed-and-timed")).isGreaterThan(9e6);
        assertThat(server.http().get("/actuator/cputimed"))
                .doesNotContain("Jobs.timedToo", "Jobs.observedAndTimed", "Timing failed");
    }

    @Test
    void aSpanCarriesTheCpuTimeThatItsTimerHasUnderANameGivenAtTheEnd() {
        Observation observation = Observation.start("queue.receive", server.bean(ObservationRegistry.class));
        observation.scoped(() -> server.bean(Profiler.class).run("parse", () -> Known.burn(15)));
        observation
                .contextualName("receive")
                .lowCardinalityKeyValue("tenant", "globex")
                .stop();

        assertThat(spanCpu("receive"))
                .isGreaterThan(14e6)
                .isEqualTo(timer("name", "receive", "tenant", "globex").totalTime(TimeUnit.NANOSECONDS));
        assertThat(server.http().get("/actuator/cputimed/folded")).contains("receive;parse ");
    }

    @Test
    void anOutgoingCallIsNamedByItsTemplateAndTheRequestIsBilledToItsTenant() {
        RestClient client = RestClient.builder()
                .observationRegistry(server.bean(ObservationRegistry.class))
                .build();

        client.get().uri(server.http().url("/billed/{id}"), 7).retrieve().body(String.class);

        assertThat(server.figure("http GET 127.0.0.1/billed/{id}", "wall.total"))
                .isGreaterThan(0.029);
        await().ignoreExceptions()
                .untilAsserted(() -> assertThat(timer("name", "GET /billed/{id}", "tenant", "acme")
                                .totalTime(TimeUnit.NANOSECONDS))
                        .isGreaterThan(29e6)
                        .isCloseTo(spanCpu("http get /billed/{id}"), withinPercentage(25)));
    }

    @Test
    void oneWithoutAScopeHasNoCpuTimeAndItsIdsAreMasked() {
        for (int i = 0; i < 300; i++) {
            Observation.start("mail", registry()).contextualName("to " + i).stop();
        }

        assertThat(server.figure("to {id}", "calls")).isEqualTo(300);
        assertThat(timer("name", "to {id}").count()).isZero();
        assertThat(server.http().get("/actuator/cputimed")).contains("opened no scope");
    }

    @Test
    void oneCallSiteCannotUseUpTheNamesAndWhatIsFoldedIsReported() {
        for (int i = 0; i < 600; i++) {
            call("/users/" + (char) ('a' + i / 26) + (char) ('a' + i % 26));
        }
        call("/payments/{id}");

        assertThat(server.figure("partner.requests", "calls")).isEqualTo(500);
        assertThat(server.figure("http GET partner/payments/{id}", "calls")).isOne();
        assertThat(server.bean(MeterRegistry.class)
                        .get("cputimed.limit.folded")
                        .tag("limit", "names")
                        .functionCounter()
                        .count())
                .isEqualTo(500);
    }

    @Test
    void whatAMeterFilterKeepsOutOfTheObservationsMeterIsInNoName() {
        call("/private/ann");
        call("/denied/ann");
        Observation.createNotStarted("queue.send", registry())
                .lowCardinalityKeyValue("recipient", "ann")
                .contextualName("mail/ann send")
                .observe(() -> {});

        assertThat(server.figure("http GET partner/private", "calls")).isOne();
        assertThat(server.figure("http GET partner", "calls")).isOne();
        assertThat(server.figure("mail/{id} send", "calls")).isOne();
    }

    @Test
    void whatItsScopesUsedIsPublishedAndTheTimeBetweenThemIsNoWait() {
        Observation lease = Observation.start("lease", registry());
        lease.scoped(() -> Known.burn(5));
        Known.burn(400);
        lease.scoped(() -> Known.burn(5));
        lease.stop();

        assertThat(server.figure("lease", "wall.total")).isGreaterThan(0.4);
        assertThat(timer("name", "lease").totalTime(TimeUnit.MILLISECONDS)).isBetween(9.5, 30.0);
        assertThat(server.bean(MeterRegistry.class).find("cputimed.wait").tag("name", "lease").counters().stream()
                        .mapToDouble(Counter::count)
                        .sum())
                .isLessThan(0.2);
        assertThat(server.http().get("/actuator/cputimed?name=lease")).contains("its scopes alone");
    }

    @Test
    void aScopeThatCoversOnlyTheStartOfTheWorkGivesNoCpuTime() {
        Observation export = Observation.start("export", registry());
        export.openScope().close();
        Known.burn(50);
        export.stop();

        assertThat(server.figure("export", "calls")).isOne();
        assertThat(server.http().get("/actuator/cputimed?name=export")).contains("after the observation's last scope");
        assertThat(server.bean(MeterRegistry.class)
                        .find("cputimed.cpu")
                        .tag("name", "export")
                        .timers())
                .allMatch(timer -> timer.count() == 0);
    }

    @Test
    void aScopeKeepsItsCpuTimeIfItsThreadThenWaitsOrWorksForAnother() {
        Observation waiting = Observation.start("waiting", registry());
        waiting.scoped(() -> Known.burn(5));
        LockSupport.parkNanos(50_000_000);
        waiting.stop();
        Observation overtaken = Observation.start("overtaken", registry());
        overtaken.scoped(() -> Known.burn(5));
        Observation.createNotStarted("overtaking", registry()).observe(() -> Known.burn(50));
        overtaken.stop();

        assertThat(server.figure("waiting", "cpu.total")).isBetween(0.0045, 0.03);
        assertThat(server.figure("overtaken", "cpu.total")).isBetween(0.0045, 0.03);
    }

    @Test
    void anOutgoingCallFailsByItsStatusThoughNothingIsThrown() {
        RestClient.builder()
                .observationRegistry(registry())
                .build()
                .get()
                .uri(server.http().url("/missing/{id}"), 7)
                .exchange((request, response) -> response.getStatusCode());

        assertThat(timer("name", "http GET 127.0.0.1/missing/{id}", "exception", "HTTP 404")
                        .count())
                .isOne();
    }

    @Test
    void anObservationInsideItselfIsOneCall() {
        walk(4);

        assertThat(timer("name", "walk").count()).isOne();
        assertThat(timer("name", "walk").totalTime(TimeUnit.MILLISECONDS)).isBetween(99.0, 130.0);
        assertThat(server.figure("walk", "selfCpu")).isBetween(0.099, 0.13);
    }

    @Test
    void registeredTasksAndThoseOfAnonymousClassesHaveTimersOfTheirOwn() {
        await().ignoreExceptions().untilAsserted(() -> {
            assertThat(timer("name", "Tasks.task1").totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(19);
            assertThat(timer("name", "ObservationsTest.Tasks.1.tick").count()).isOne();
        });
        assertThat(server.http().get("/actuator/cputimed")).doesNotContain("ANONYMOUS");
    }

    private static void walk(int depth) {
        if (depth > 0) {
            Observation.createNotStarted("walk", registry()).observe(() -> {
                Known.burn(25);
                walk(depth - 1);
            });
        }
    }

    private static void call(String uri) {
        Observation.createNotStarted("partner.requests", registry())
                .lowCardinalityKeyValue("client.name", "partner")
                .lowCardinalityKeyValue("method", "GET")
                .lowCardinalityKeyValue("uri", uri)
                .observe(() -> {});
    }

    private static ObservationRegistry registry() {
        return server.bean(ObservationRegistry.class);
    }
}
