package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import com.acme.kotlin.Routers;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.profile.Section;
import io.github.cputimed.testing.Burn;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.slf4j.MDC;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;

class OrdinarySetUpsTest {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Coroutines {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return Routers.plain().and(Routers.filtered());
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    static class Traced {
        @GetMapping("/nap")
        String nap() {
            Burn.sleepMillis(150);
            return "rested";
        }

        /** As tracing does, it begins the trace inside the request and ends it before the request does. */
        @Bean
        @Order(0)
        jakarta.servlet.Filter tracing() {
            return (request, response, chain) -> {
                try (MDC.MDCCloseable trace = MDC.putCloseable("traceId", "4bf92f")) {
                    chain.doFilter(request, response);
                }
            };
        }
    }

    @Test
    void aCoRouterRouteHasAllItsCpuTimeOrNoneAndANote() {
        try (Server server = Server.open(
                WebApplicationType.REACTIVE,
                Coroutines.class,
                "cputimed.auto=requests",
                "spring.reactor.context-propagation=auto")) {
            // Boot 4 reads that property in a module that is not here.
            reactor.core.publisher.Hooks.enableAutomaticContextPropagation();
            Stream.of("/plain", "/plain", "/filtered").forEach(server.http()::get);

            await().ignoreExceptions()
                    .until(() ->
                            server.figure("GET /plain", "calls") == 2 && server.figure("GET /filtered", "calls") == 1);
            assertThat(server.figure("GET /plain", "cpu.min")).isBetween(0.099, 0.15);
            assertThat(JsonPath.<Map<String, Object>>read(
                            server.http().get("/actuator/cputimed?name=GET+/filtered"), "timers[0]"))
                    .doesNotContainKey("cpu")
                    .extractingByKey("notes")
                    .asString()
                    .contains("coRouter");
        } finally {
            reactor.core.publisher.Hooks.disableAutomaticContextPropagation();
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aSlowRouteHasItsTraceAndEveryWayOfScrapingWorks(CapturedOutput log) {
        try (Server server = Server.open(
                WebApplicationType.SERVLET, Traced.class, "cputimed.auto=all", "cputimed.slow.wall=100ms")) {
            server.http().get("/nap");

            await().untilAsserted(() -> assertThat(log.getAll()).containsPattern("Slow call GET /nap.* trace 4bf92f"));
            assertThat(JsonPath.<List<String>>read(
                            server.http().get("/actuator/cputimed/slow"), "calls[?(@.name == 'GET /nap')].traceId"))
                    .containsExactly("4bf92f");
            assertThat(server.http().get("/actuator/prometheus?includedNames=jvm_threads_live_threads"))
                    .contains("jvm_threads_live")
                    .doesNotContain("cputimed");
            assertThat(server.http().get("/actuator/prometheus?includedNames=cputimed_cpu_self_seconds"))
                    .contains("GET /nap");
            assertThat(server.http()
                            .send(
                                    "GET",
                                    "/actuator/prometheus?includedNames=jvm_threads_live_threads",
                                    "",
                                    "Accept",
                                    "application/openmetrics-text;version=1.0.0")
                            .body())
                    .endsWith("# EOF\n");
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    static class Filtered {
        @GetMapping("/nap")
        String nap() {
            Burn.sleepMillis(300);
            return "rested";
        }

        @Bean
        jakarta.servlet.Filter timed(Profiler profiler) {
            return (request, response, chain) -> {
                try (Section around = profiler.section("filter")) {
                    chain.doFilter(request, response);
                }
            };
        }
    }

    @Test
    void aTimedFilterDoesNotWidenItsRouteInTheWallFlameGraph() {
        try (Server server = Server.open(WebApplicationType.SERVLET, Filtered.class, "cputimed.auto=requests")) {
            server.http().get("/nap");
            double wall =
                    await().ignoreExceptions().until(() -> server.figure("GET /nap", "wall.total"), total -> total > 0);

            assertThat(server.http()
                            .get("/actuator/cputimed/folded?metric=wall")
                            .lines()
                            .filter(line -> line.startsWith("GET /nap"))
                            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))) / 1e9)
                            .sum())
                    .isCloseTo(wall, withinPercentage(20));
        }
    }
}
