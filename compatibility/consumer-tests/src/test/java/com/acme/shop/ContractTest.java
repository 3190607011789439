package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import io.github.cputimed.clock.ManualClocks;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Http;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/**
 * Everything in {@code released-contract.txt} is a promise. The test writes what holds now to {@code target/contract.txt},
 * which takes that file's place at a release.
 */
class ContractTest {
    private static final String ENDPOINT = "/actuator/cputimed";
    private static final List<String> VIEWS = List.of(
            "",
            "?name=outer",
            "/tree",
            "/slow",
            "/ui",
            "/text",
            "/csv",
            "/folded",
            "/folded?metric=cpu",
            "/folded?metric=wall",
            "/folded?metric=allocation");

    private final Set<String> contract = new TreeSet<>();

    static class Orders {
        @CpuTimed("outer")
        public void place(@CpuTag("tenant") String tenant, Runnable body) {
            body.run();
        }

        @CpuTimed
        @SuppressWarnings("UnusedMethod") // It is there to be skipped.
        private void hidden() {}
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Orders.class, ManualClocks.class})
    static class Application {}

    @RestController
    static class Api {
        private final CountDownLatch woken = new CountDownLatch(1);

        @GetMapping("/naps/{millis}")
        public String nap(@PathVariable long millis) throws InterruptedException {
            Burn.cpuMillis(5);
            var unused = woken.await(millis, TimeUnit.MILLISECONDS);
            return "rested";
        }

        public void wake() {
            woken.countDown();
        }
    }

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import(Api.class)
    static class Automatic {}

    @Test
    void whatWasReleasedStillHolds() throws IOException {
        try (Server server = Server.open(
                WebApplicationType.SERVLET,
                Application.class,
                "management.endpoint.cputimed.access=unrestricted",
                "cputimed.tag-keys=tenant",
                "cputimed.histogram=true",
                "cputimed.measure.user-system=true",
                "cputimed.slow.wall=1ms")) {
            makeCalls(server);
            addMeters(server);
            addRoutes(server.http());
        }
        try (Server server = Server.open(
                WebApplicationType.SERVLET,
                Automatic.class,
                "management.endpoint.cputimed.access=unrestricted",
                "cputimed.auto=all",
                "cputimed.measure.waits=true")) {
            addWhatAutoGives(server);
        }
        addProperties();
        Files.write(Path.of("target", "contract.txt"), contract);

        List<String> released = new ClassPathResource("released-contract.txt")
                .getContentAsString(StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertThat(released)
                .isNotEmpty()
                .filteredOn(promise -> !contract.contains(promise))
                .as("broken promises")
                .isEmpty();
    }

    private static void makeCalls(Server server) {
        ManualClocks clocks = server.bean(ManualClocks.class);
        Runnable work = () -> {
            clocks.compute(Duration.ofMillis(5));
            clocks.allocate(64);
        };
        try (MDC.MDCCloseable trace = MDC.putCloseable("traceId", "4bf92f")) {
            for (int i = 0; i < 2; i++) {
                server.bean(Orders.class)
                        .place("acme", () -> server.bean(Profiler.class).run("inner", work));
            }
        }
    }

    private void addWhatAutoGives(Server server) {
        Http http = server.http();
        http.get("/naps/100");
        http.send("GET", "/nowhere", "");
        Observation.createNotStarted("mail.send", server.bean(ObservationRegistry.class))
                .contextualName("send")
                .observe(() -> {});
        CompletableFuture<String> napping = CompletableFuture.supplyAsync(() -> http.get("/naps/50000"));
        await().atMost(Duration.ofSeconds(45))
                .until(() -> addView(http, "/inside?name=Api.nap&seconds=1").contains("selfWaiting"));
        server.bean(Api.class).wake();
        napping.join();
        addView(http, "/process");
        addView(http, "?last=1m&name=Api.nap");
        addMeters(server);
    }

    private String addView(Http http, String view) {
        String body = http.get(ENDPOINT + view);
        contract.add("route GET " + ENDPOINT + view + " 200");
        addFields("field " + ENDPOINT + view + " ", JsonPath.read(body, "$"));
        return body;
    }

    private void addMeters(Server server) {
        server.bean(MeterRegistry.class).getMeters().stream()
                .map(Meter::getId)
                .filter(id -> id.getName().startsWith("cputimed."))
                .forEach(id -> contract.add("meter " + id.getName() + " " + id.getType()));
        Pattern.compile("(?m)^(cputimed_.*) \\S+$")
                .matcher(server.http().get("/actuator/prometheus"))
                .results()
                .map(series -> series.group(1))
                .filter(series -> !series.contains("le=") || (series.contains("acme\"") && series.contains("outer")))
                .forEach(series -> contract.add("series "
                        + series.replace(Orders.class.getName(), "Orders").replace(Api.class.getName(), "Api")));
    }

    private void addRoutes(Http http) {
        for (String view : VIEWS) {
            HttpResponse<String> response = http.send("GET", ENDPOINT + view, "");
            String type =
                    response.headers().firstValue("Content-Type").orElse("none").replaceAll(".*json.*", "json");
            contract.add("route GET " + ENDPOINT + view + " " + response.statusCode() + " " + type);
            if (type.equals("json") && !view.startsWith("?")) {
                addFields("field " + ENDPOINT + view + " ", JsonPath.read(response.body(), "$"));
            }
        }
        List<String> columns = List.of(
                http.get(ENDPOINT + "/csv").lines().findFirst().orElseThrow().split(",", -1));
        columns.forEach(column -> contract.add("column " + columns.indexOf(column) + " " + column));
        contract.add("route POST " + ENDPOINT + " "
                + http.send("POST", ENDPOINT, "{\"name\": \"outer\", \"enabled\": false}")
                        .statusCode());
        contract.add("route DELETE " + ENDPOINT + " "
                + http.send("DELETE", ENDPOINT, "").statusCode());
    }

    private void addFields(String path, Object value) {
        if (value instanceof Map<?, ?> object) {
            object.forEach((key, field) -> addFields(path + "." + key, field));
        } else if (value instanceof List<?> array) {
            contract.add(path + " array");
            array.forEach(item -> addFields(path + "[]", item));
        } else {
            contract.add(path + " "
                    + (value instanceof Number ? "Number" : value.getClass().getSimpleName()));
        }
    }

    private void addProperties() throws IOException {
        for (Resource metadata : new PathMatchingResourcePatternResolver()
                .getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
            JsonPath.<List<Map<String, Object>>>read(
                            metadata.getContentAsString(StandardCharsets.UTF_8),
                            "$..properties[?(@.name =~ /cputimed.*/)]")
                    .forEach(property -> contract.add("property " + property.get("name") + " " + property.get("type")
                            + " " + property.get("defaultValue")));
        }
    }
}
