package com.acme.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.testing.Burn;
import io.opentelemetry.api.trace.Span;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** It needs OpenTelemetry's Java agent. */
public class TracedCases {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    @RestController
    static class Application {
        @GetMapping("/nap")
        String nap() {
            Burn.sleepMillis(100);
            return Span.current().getSpanContext().getTraceId();
        }
    }

    @Test
    void aSlowCallHasTheIdOfTheAgentsTrace() {
        try (Server server = Server.open(
                WebApplicationType.SERVLET,
                Application.class,
                "cputimed.auto=requests",
                "cputimed.slow.wall=50ms",
                "management.tracing.enabled=false",
                "management.observations.enable.all=false")) {
            String id = server.http().get("/nap");

            assertThat(id).matches("[0-9a-f]{32}").isNotEqualTo("0".repeat(32));
            await().untilAsserted(() ->
                    assertThat(server.http().get("/actuator/cputimed/slow")).contains(id));
        }
    }
}
