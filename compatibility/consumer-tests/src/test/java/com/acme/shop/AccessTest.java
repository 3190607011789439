package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import io.github.cputimed.profile.Profiler;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;

class AccessTest {

    private static final String ENDPOINT = "/actuator/cputimed";
    private static final String OFF = "{\"name\": \"job\", \"enabled\": false}";
    private static final Map<String, String> TYPES = Map.of(
            "",
            "json",
            "/tree",
            "json",
            "/slow",
            "json",
            "/folded",
            "text/plain",
            "/text",
            "text/plain",
            "/csv",
            "text/csv",
            "/ui",
            "text/html",
            "/ui.js",
            "text/javascript",
            "/ui.css",
            "text/css");

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void springSecurityGuardsEveryRoute(WebApplicationType type) {
        String credentials =
                "Basic " + Base64.getEncoder().encodeToString("user:secret".getBytes(StandardCharsets.UTF_8));
        try (Server server = Server.secured(type, Minimal.class, "spring.security.user.password=secret")) {
            TYPES.forEach((path, contentType) -> {
                assertThat(server.http().send("GET", ENDPOINT + path, "").statusCode())
                        .as(path)
                        .isIn(401, 302);
                HttpResponse<String> allowed =
                        server.http().send("GET", ENDPOINT + path, "", "Authorization", credentials);
                assertThat(allowed.statusCode()).as(path).isEqualTo(200);
                assertThat(allowed.headers().firstValue("Content-Type").orElseThrow())
                        .contains(contentType);
            });
            assertThat(server.http().get("/actuator/health")).contains("UP");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void byDefaultWritesAreRefusedAndBadRequestsAreToldSo(WebApplicationType type) {
        try (Server server = Server.open(type, Minimal.class)) {
            server.bean(Profiler.class).run("job", () -> {});

            assertThat(server.http().send("POST", ENDPOINT, OFF).statusCode()).isIn(404, 405);
            assertThat(server.http().send("DELETE", ENDPOINT, "").statusCode()).isIn(404, 405);
            assertThat(server.http().send("GET", ENDPOINT + "/Page.class", "").statusCode())
                    .isEqualTo(404);
            assertThat(server.http()
                            .send("GET", ENDPOINT + "/folded?metric=heat", "")
                            .statusCode())
                    .isEqualTo(400);
            server.bean(Profiler.class).run("job", () -> {});
            assertThat(server.figure("job", "calls")).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVLET", "REACTIVE"})
    void withWriteAccessTimersSwitchAndReset(WebApplicationType type) {
        try (Server server = Server.open(type, Minimal.class, "management.endpoint.cputimed.access=unrestricted")) {
            server.bean(Profiler.class).run("job", () -> {});

            assertThat(server.http().send("POST", ENDPOINT, OFF).statusCode()).isEqualTo(204);
            assertThat(server.http()
                            .send("POST", ENDPOINT, OFF.replace("job", "typo"))
                            .statusCode())
                    .isEqualTo(404);
            assertThat(server.http().send("POST", ENDPOINT, "{}").statusCode()).isEqualTo(400);
            assertThat(server.http().send("DELETE", ENDPOINT + "?name=job", "").statusCode())
                    .isEqualTo(400);
            server.bean(Profiler.class).run("job", () -> {});
            assertThat(server.figure("job", "calls")).isEqualTo(1);

            assertThat(server.http().send("DELETE", ENDPOINT, "").statusCode()).isEqualTo(204);
            assertThat(server.figure("job", "calls")).isZero();
            assertThat(server.http().get("/actuator/prometheus"))
                    .containsPattern("cputimed_wall_seconds_count.*\"job\"} 1");
        }
    }

    @Test
    void unlessExposedNothingOfOursIsServed() {
        try (Server server = Server.open(
                WebApplicationType.SERVLET, Minimal.class, "management.endpoints.web.exposure.include=health")) {
            Stream.concat(
                            TYPES.keySet().stream().map(path -> ENDPOINT + path),
                            Stream.of("/ui.html", "/io/github/cputimed/autoconfigure/internal/endpoint/ui.html"))
                    .forEach(path -> assertThat(
                                    server.http().send("GET", path, "").statusCode())
                            .as(path)
                            .isEqualTo(404));
        }
    }
}
