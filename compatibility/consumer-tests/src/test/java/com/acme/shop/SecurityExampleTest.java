package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import io.github.cputimed.testing.Http;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class SecurityExampleTest {
    static class OwnChain {
        @Bean
        SecurityFilterChain shop(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers("/orders", "/manage/**")
                            .permitAll()
                            .anyRequest()
                            .authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    private static int status(Http http, String path, String user) {
        String login =
                "Basic " + Base64.getEncoder().encodeToString((user + ":secret").getBytes(StandardCharsets.UTF_8));
        return (user == null ? http.send("GET", path, "") : http.send("GET", path, "", "Authorization", login))
                .statusCode();
    }

    private static void assertOnlyOpsMayRead(Http http, String endpoint) {
        for (String path : List.of(endpoint, endpoint + "/ui", endpoint + "/tree")) {
            assertThat(status(http, path, null)).as(path).isIn(401, 302);
            assertThat(status(http, path, "user")).as(path).isIn(401, 403);
            assertThat(status(http, path, "ops")).as(path).isEqualTo(200);
        }
    }

    @Test
    void anApplicationOnBootsDefaultStaysAsClosedAsItWas() {
        String[] probe = {
            "management.endpoint.health.group.live.include=ping",
            "management.endpoint.health.group.live.additional-path=server:/livez"
        };
        try (Server before = Server.secured(WebApplicationType.SERVLET, Minimal.class, probe);
                Server server = SecurityExample.start(probe)) {
            assertOnlyOpsMayRead(server.http(), "/actuator/cputimed");
            for (String path : List.of("/orders", "/actuator/prometheus")) {
                assertThat(status(server.http(), path, null)).as(path).isIn(401, 302);
                assertThat(status(server.http(), path, "user")).as(path).isEqualTo(200);
            }
            assertThat(status(server.http(), "/actuator/health", null)).isEqualTo(200);
            // Boot 3.4.0 does not open this path, though it means to.
            assertThat(status(server.http(), "/livez", null)).isEqualTo(status(before.http(), "/livez", null));
        }
    }

    @Test
    void anApplicationKeepsItsOwnRulesAndTheEndpointIsGuardedUnderAnyPath() {
        try (Server server = SecurityExample.start(
                "spring.main.sources=" + OwnChain.class.getName(), "management.endpoints.web.base-path=/manage")) {
            assertOnlyOpsMayRead(server.http(), "/manage/cputimed");
            assertThat(status(server.http(), "/orders", null)).isEqualTo(200);
            assertThat(status(server.http(), "/elsewhere", null)).isEqualTo(401);
        }
    }

    @Test
    void itIsGuardedOnAManagementPortToo() {
        try (Server server = SecurityExample.start("management.server.port=0", "management.server.address=127.0.0.1")) {
            int port = server.context().getEnvironment().getRequiredProperty("local.management.port", Integer.class);

            assertOnlyOpsMayRead(new Http(port), "/actuator/cputimed");
        }
    }
}
