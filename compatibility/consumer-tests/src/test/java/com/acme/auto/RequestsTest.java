package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnVirtualThreadJdks;
import io.github.cputimed.testing.OnlyInMatrix;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.WebFilter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.support.RequestContextUtils;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class RequestsTest {
    private static final String ROUTE = "GET /quotes/{id}";
    private static final int WARM_UP_CALLS = 3;
    private static final int CALLS = 10;
    private static final int UNKNOWN_PATHS = Tools.inMatrix() ? 10_000 : 1_000;

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Known.Pricing.class, Routes.class, OnServlets.class, OnWebFlux.class})
    static class Application {}

    @RestController
    record Routes(Known.Pricing pricing) {
        @GetMapping("/quotes/{id}")
        Known.Quote quote() {
            return pricing.quote();
        }

        @GetMapping("/later")
        Mono<Known.Quote> later() {
            return Mono.delay(Duration.ofMillis(1)).map(tick -> pricing.quote());
        }

        @SuppressWarnings("DoNotCallSuggester")
        @RequestMapping("/broken")
        String broken() {
            throw new IllegalStateException("broken");
        }
    }

    @Controller
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    record OnServlets(Known.Pricing pricing) {
        @Bean
        static Filter burning() {
            return (request, response, chain) -> {
                Known.burn(request.getParameter("burn") == null ? 0 : Known.FILTER);
                chain.doFilter(request, response);
            };
        }

        @Bean("page")
        static View page() {
            return new View() {
                @Override
                public String getContentType() {
                    return "text/html";
                }

                @Override
                public void render(Map<String, ?> model, HttpServletRequest request, HttpServletResponse response) {
                    Known.burn(40);
                }
            };
        }

        @GetMapping("/pages/{name}")
        ModelAndView page(@PathVariable String name) {
            return new ModelAndView(name.equals("home") ? "page" : "redirect:/" + name);
        }

        @GetMapping("/until-billed")
        @org.springframework.web.bind.annotation.ResponseBody
        String untilBilled(HttpServletRequest request) {
            MeterRegistry meters =
                    RequestContextUtils.findWebApplicationContext(request).getBean(MeterRegistry.class);
            for (int i = 0; i < 1_500; i++) {
                Known.burn(20);
                if (meters.find("cputimed.cpu.self").counters().stream().anyMatch(counter -> counter.count() > 0.3)) {
                    return "billed";
                }
            }
            return "never billed";
        }

        @GetMapping("/callable")
        @org.springframework.web.bind.annotation.ResponseBody
        Callable<Known.Quote> callable() {
            return pricing::quote;
        }
    }

    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class OnWebFlux {
        @Bean
        static WebFilter burning() {
            return (exchange, chain) -> {
                Known.burn(exchange.getRequest().getQueryParams().containsKey("burn") ? Known.FILTER : 0);
                return chain.filter(exchange);
            };
        }
    }

    @AfterEach
    void stopPropagating() {
        Hooks.disableAutomaticContextPropagation();
    }

    private static Server start(WebApplicationType type, String... more) {
        if (type == WebApplicationType.REACTIVE) {
            Hooks.enableAutomaticContextPropagation();
        }
        return Server.open(
                type,
                Application.class,
                Stream.concat(
                                Stream.of("cputimed.auto=all", "management.endpoint.cputimed.access=unrestricted"),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    private static Set<String> names(Server server) {
        return server.bean(MeterRegistry.class).find("cputimed.wall").timers().stream()
                .map(timer -> timer.getId().getTag("name"))
                .collect(Collectors.toSet());
    }

    /** The mean of warm calls, in milliseconds. */
    private static double cpuOf(Server server, String path, String route) {
        for (int calls : new int[] {WARM_UP_CALLS, CALLS}) {
            server.http().send("DELETE", "/actuator/cputimed", "");
            IntStream.range(0, calls).forEach(i -> server.http().get(path));
            await().ignoreExceptions()
                    .untilAsserted(
                            () -> assertThat(server.figure(route, "calls")).isEqualTo(calls));
        }
        return server.figure(route, "cpu.mean") * 1e3;
    }

    private static void assertKnownWork(Server server, boolean seesTheBody) {
        double read = cpuOf(server, "/quotes/7?burn", ROUTE);
        System.out.println("A request of 100 ms reads " + read);

        assertThat(read).isCloseTo(Known.FILTER + Known.BEAN + Known.JSON, withinPercentage(10));
        assertThat(server.figure("filters", "selfCpu") * 1e3 / CALLS).isBetween(29.0, 36.0);
        assertThat(server.figure(seesTheBody ? "response body" : ROUTE, "selfCpu") * 1e3 / CALLS)
                .isBetween(19.0, 26.0);
        assertThat(server.http().get("/actuator/cputimed/folded"))
                .contains(ROUTE + ";filters ", ROUTE + ";Pricing.quote ");
    }

    @Test
    void onTomcatARequestIsItsFilterItsBeanItsBodyAndItsView(CapturedOutput output) {
        try (Server server = start(WebApplicationType.SERVLET)) {
            assertThat(names(server)).isEmpty();
            assertThat(output.getAll()).contains("Its page is " + server.http().url("/actuator/cputimed/ui"));

            assertKnownWork(server, true);
            assertThat(cpuOf(server, "/callable", "GET /callable"))
                    .isCloseTo(Known.BEAN + Known.JSON, withinPercentage(10));
            assertThat(cpuOf(server, "/pages/home", "GET /pages/{name}")).isCloseTo(40, withinPercentage(10));
            assertThat(server.figure("view page", "cpu.mean")).isCloseTo(0.04, withinPercentage(10));
            server.http().send("GET", "/pages/elsewhere", "");
            await().untilAsserted(() -> assertThat(names(server)).contains("view redirect"));
        }
    }

    @Test
    void onNettyToo() {
        try (Server server = start(WebApplicationType.REACTIVE)) {
            assertKnownWork(server, false);
            assertThat(cpuOf(server, "/later", "GET /later")).isCloseTo(Known.BEAN + Known.JSON, withinPercentage(10));
        }
    }

    @Test
    void withoutContextPropagationARequestThatLeavesItsThreadHasNoCpuTimeAndSaysWhy() {
        try (Server server = Server.open(WebApplicationType.REACTIVE, Application.class, "cputimed.auto=requests")) {
            Hooks.disableAutomaticContextPropagation();
            server.http().get("/later");

            await().ignoreExceptions().until(() -> server.figure("GET /later", "calls") == 1);
            Map<String, Object> timer =
                    JsonPath.read(server.http().get("/actuator/cputimed?name=GET%20/later"), "timers[0]");
            assertThat(timer).doesNotContainKey("cpu");
            assertThat(timer.get("notes")).asString().contains("spring.reactor.context-propagation=auto");
        }
    }

    @ParameterizedTest
    @OnVirtualThreadJdks
    void onVirtualThreadsToo(int release) {
        ForkedTests.run(Tools.java(release), Tools.brief(Tools.agentOption()), WithAgent.class);
    }

    @Test
    @OnlyInMatrix
    void aClientCreatesNoSeriesOnVirtualThreadsEither() {
        ForkedTests.run(Tools.newerJava(), Tools.brief(Tools.agentOption(), "-Dtest.matrix=true"), Flooded.class);
    }

    static class WithAgent {
        @Test
        void anOpenCallIsBilledWhileItRuns() {
            try (Server server = start(WebApplicationType.SERVLET, "spring.threads.virtual.enabled=true")) {
                assertThat(server.http().get("/until-billed")).isEqualTo("billed");
            }
        }

        @Test
        void knownWork() {
            try (Server server = start(WebApplicationType.SERVLET, "spring.threads.virtual.enabled=true")) {
                assertKnownWork(server, true);
            }
        }
    }

    static class Flooded {
        @Test
        void noNewSeries() {
            try (Server server = start(WebApplicationType.SERVLET, "spring.threads.virtual.enabled=true")) {
                assertNoNewSeries(server);
            }
        }
    }

    private static void assertNoNewSeries(Server server) {
        Threads.inParallel(
                4,
                client -> IntStream.range(0, UNKNOWN_PATHS / 4)
                        .forEach(i -> assertThat(server.http()
                                        .send("GET", "/nowhere/" + client + "/" + i, "")
                                        .statusCode())
                                .isEqualTo(404)));
        await().untilAsserted(
                        () -> assertThat(server.figure("unknown path", "calls")).isEqualTo(UNKNOWN_PATHS));
        assertThat(names(server)).noneMatch(name -> name.contains("nowhere")).hasSizeLessThan(12);
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void aClientCreatesNoSeriesAndEachRequestCountsOnce(WebApplicationType type) {
        try (Server server = start(type, "cputimed.exclude=GET /quotes/*")) {
            server.http().get("/quotes/1");
            server.http().send("GET", "/broken", "");
            server.http().send("BREW", "/broken", "");
            server.http().send("POST", "/later", "");
            server.http().get("/note.txt");
            server.http().get("/actuator/health");
            assertNoNewSeries(server);

            assertThat(server.bean(MeterRegistry.class)
                            .find("cputimed.wall")
                            .tag("class", "route")
                            .timers())
                    .extracting(timer -> timer.getId().getTag("name"))
                    .containsOnly("GET /broken", "unknown verb", "unknown path", "static resources", "actuator");
            assertThat(server.figure("unknown verb", "calls")).isEqualTo(2);
            assertThat(server.bean(MeterRegistry.class)
                            .get("cputimed.wall")
                            .tags("name", "GET /broken", "exception", "IllegalStateException")
                            .timer()
                            .count())
                    .isEqualTo(1);
            assertThat(server.http().get("/actuator/cputimed")).doesNotContain("Timing failed", "matched nothing");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void securityStandsApartFromTheOtherFilters(WebApplicationType type) {
        String hash = "{bcrypt}" + new BCryptPasswordEncoder(10).encode("secret");
        try (Server server = Server.secured(
                type, Application.class, "cputimed.auto=requests", "spring.security.user.password=" + hash)) {
            Hooks.enableAutomaticContextPropagation();
            String credentials =
                    "Basic " + Base64.getEncoder().encodeToString("user:secret".getBytes(StandardCharsets.UTF_8));
            server.http().send("GET", "/quotes/1", "", "Authorization", credentials);
            server.http().send("GET", "/quotes/1", "");

            await().untilAsserted(() -> assertThat(names(server)).contains(ROUTE, "no route"));
            Function<String, Double> self = name -> server.bean(MeterRegistry.class)
                    .get("cputimed.cpu.self")
                    .tag("name", name)
                    .counter()
                    .count();
            assertThat(self.apply("security")).isGreaterThan(0.03);
            assertThat(self.apply(ROUTE)).isGreaterThan(0.05);
        }
    }
}
