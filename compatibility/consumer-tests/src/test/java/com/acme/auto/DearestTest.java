package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Burn;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The dearest calls, and the paths that they and slow calls keep. */
@ExtendWith(OutputCaptureExtension.class)
class DearestTest {
    private static final String ENDPOINT = "/actuator/cputimed";
    private static final AtomicInteger TIDIED = new AtomicInteger();

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Api.class, Owners.class, Tidying.class})
    static class Application {}

    @Service
    static class Owners {
        public String find(String id) {
            Burn.cpuMillis(id.startsWith("dear") ? 250 : 0);
            return "found";
        }
    }

    @RestController
    static class Api {
        private final Owners owners;

        Api(Owners owners) {
            this.owners = owners;
        }

        @GetMapping("/owners/{id}")
        public String show(@PathVariable String id) {
            return owners.find(id);
        }
    }

    @EnableScheduling
    @ConditionalOnProperty("tidying")
    static class Tidying {
        @Scheduled(fixedDelay = 1)
        public void tidy() {
            Burn.sleepMillis(300);
            TIDIED.incrementAndGet();
        }
    }

    @Test
    void oneDearRequestAmongManyIsKeptWithItsCalleesAndByDefaultWithoutItsPath(CapturedOutput log) {
        try (Server server = Server.open(
                WebApplicationType.SERVLET,
                Application.class,
                "cputimed.auto=all",
                "cputimed.slow.wall=200ms",
                "tidying=true")) {
            IntStream.range(0, 200).forEach(i -> server.http().get("/owners/" + (i == 150 ? "dear-ann" : i)));

            String dearest = server.http().get(ENDPOINT + "/dearest?name=GET+/owners/%7Bid%7D");
            assertThat(JsonPath.<List<Object>>read(dearest, "calls")).hasSizeBetween(4, 8);
            assertThat(JsonPath.<List<Map<String, Object>>>read(
                            dearest, "calls[?(@.cpu >= 0.25 && @.costliest == 'Owners.find')]"))
                    .singleElement()
                    .satisfies(
                            call -> assertThat(call.get("children").toString()).contains("Api.show"));
            assertThat(dearest + server.http().get(ENDPOINT + "/report") + log).doesNotContain("dear-ann");

            await().until(() -> TIDIED.get() > 4);
            assertThat(log.getAll()).as("a job of its usual length").containsOnlyOnce("Slow call Tidying.tidy");
            assertThat(server.http().get(ENDPOINT + "/dearest")).contains("Tidying.tidy");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void aPathIsKeptWithoutItsQueryAndParametersAndReachesNoMeter(WebApplicationType type, CapturedOutput log) {
        try (Server server = Server.open(
                type,
                Application.class,
                "cputimed.auto=all",
                "cputimed.slow.wall=200ms",
                "cputimed.slow.request=path")) {
            String path = "/owners/dear%3Cb%3E" + "x".repeat(300);
            server.http().get("/owners/dear-ann;jsessionid=secret?token=secret");
            server.http().get(path);

            for (String view : List.of("/slow", "/dearest")) {
                await().untilAsserted(() -> assertThat(
                                JsonPath.<List<String>>read(server.http().get(ENDPOINT + view), "calls[*].request"))
                        .contains("/owners/dear-ann", path.substring(0, 200)));
            }
            assertThat(log.getAll())
                    .contains("GET /owners/{id} (/owners/dear-ann)")
                    .doesNotContain("secret");
            assertThat(server.http().get("/actuator/prometheus").lines().filter(line -> line.startsWith("cputimed")))
                    .isNotEmpty()
                    .noneMatch(line -> line.contains("dear-ann"));
        }
    }
}
