package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Tools;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VirtualProfileIT {

    private static final String HASHING = "/actuator/cputimed?name=Passwords.hash";

    private static Demo start(List<String> options) {
        Demo demo = Demo.start(Tools.newerJava(), options, "--spring.profiles.active=virtual", "--demo.traffic=false");
        IntStream.range(0, 3).forEach(i -> demo.http().send("POST", "/passwords?password=x", ""));
        return demo;
    }

    @Test
    void withTheAgentTheExecutableJarMeasuresVirtualThreads() {
        try (Demo demo = start(List.of(Tools.agentOption()))) {
            String report = demo.http().get(HASHING);

            assertThat(JsonPath.<Integer>read(report, "timers[0].cpu.count")).isEqualTo(3);
            assertThat(JsonPath.<Number>read(report, "timers[0].cpu.min").doubleValue())
                    .isGreaterThan(0.001);
            assertThat(JsonPath.<Number>read(report, "timers[0].allocation.totalBytes")
                            .longValue())
                    .isPositive();
            assertThat(report).contains("on a virtual thread");
            assertThat(demo.http().get("/actuator/prometheus"))
                    .containsPattern("cputimed_cpu_user_seconds_total.*Receipts.archive")
                    .doesNotContainPattern("cputimed_cpu_(user|system)_seconds_total.*Passwords.hash");
        }
    }

    @Test
    void theWalkThroughsDeadlockIsFoundThereAndTheLimitIsSaid() {
        try (Demo demo = start(List.of())) {
            CompletableFuture<?> request =
                    CompletableFuture.runAsync(() -> demo.http().send("POST", "/incidents/deadlock?seconds=6", ""));

            await().untilAsserted(() -> assertThat(demo.http().get("/actuator/cputimed/now"))
                    .contains("which cashier holds", "virtual threads, whose locks"));
            request.join();
        }
    }

    @Test
    void withoutItWallTimeRemainsAndOneLogLineAndTheEndpointNameTheFlag() {
        try (Demo demo = start(List.of())) {
            Map<String, Object> timer = JsonPath.read(demo.http().get(HASHING), "timers[0]");

            assertThat(timer)
                    .containsEntry("calls", 3)
                    .containsKey("wall")
                    .doesNotContainKeys("cpu", "selfCpu", "allocation");
            assertThat(timer.get("notes")).asString().contains("-javaagent:");
            assertThat(demo.process().output()).containsOnlyOnce("-javaagent:");
        }
    }
}
