package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.CpuTimer;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

/** Real servers under a bounded load on loopback. */
class LoadTest {

    private static final int CLIENTS = 8;
    private static final int REQUESTS_EACH = 150;
    private static final int STEPS = 200_000;

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    @Import(Service.class)
    static class Application {
        private final Service service;

        Application(Service service) {
            this.service = service;
        }

        @CpuTimed("request")
        @GetMapping("/reactive")
        public Mono<String> reactive() {
            String thread = Thread.currentThread().getName();
            return Mono.delay(Duration.ofMillis(1))
                    .doOnNext(tick -> service.work())
                    .thenReturn(thread);
        }

        @CpuTimed("request")
        @GetMapping("/blocking")
        public String blocking() {
            Burn.sleepMillis(1);
            service.work();
            return Thread.currentThread().toString();
        }
    }

    static class Service {
        @CpuTimed("work")
        public void work() {
            Burn.steps(STEPS);
        }
    }

    @Test
    void webFluxOnNetty() {
        check(
                Server.open(WebApplicationType.REACTIVE, Application.class, "spring.reactor.context-propagation=auto"),
                "/reactive",
                "reactor-http");
    }

    @Test
    void tomcatOnVirtualThreads() {
        ForkedTests.run(Tools.newerJava(), Tools.brief(Tools.agentOption()), WithAgent.class);
    }

    static class WithAgent {
        @Test
        void tomcatOnVirtualThreads() {
            check(
                    Server.open(WebApplicationType.SERVLET, Application.class, "spring.threads.virtual.enabled=true"),
                    "/blocking",
                    "VirtualThread");
        }
    }

    private static void check(Server started, String path, String thread) {
        try (Server server = started) {
            CpuTimer process = CpuTimer.ofProcess(Clocks.system());
            Threads.inParallel(
                    CLIENTS,
                    client -> IntStream.range(0, REQUESTS_EACH)
                            .forEach(i -> assertThat(server.http().get(path)).contains(thread)));
            String report = server.http().get("/actuator/cputimed");
            double processCpu = process.elapsed().cpu().orElseThrow().toNanos() / 1e9;
            double selfCpu = JsonPath.<List<Number>>read(report, "timers[*].selfCpu").stream()
                    .mapToDouble(Number::doubleValue)
                    .sum();

            System.out.printf("%s: self CPU %.3f s of the process's %.3f s%n", thread, selfCpu, processCpu);
            assertThat(JsonPath.<List<Integer>>read(report, "timers[*].cpu.count"))
                    .containsExactly(CLIENTS * REQUESTS_EACH, CLIENTS * REQUESTS_EACH);
            assertThat(selfCpu).isPositive().isLessThanOrEqualTo(processCpu);
            assertThat(server.figure("request", "cpu.total"))
                    .isGreaterThan(server.figure("work", "cpu.total"))
                    .isLessThanOrEqualTo(processCpu);
        } finally {
            Hooks.disableAutomaticContextPropagation();
        }
    }
}
