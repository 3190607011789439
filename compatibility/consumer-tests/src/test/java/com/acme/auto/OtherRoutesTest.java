package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** Requests to Spring MVC that end early, or that no controller or no security chain claims. */
@ExtendWith(OutputCaptureExtension.class)
class OtherRoutesTest {
    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import(Api.class)
    static class Application implements WebMvcConfigurer {
        @Override
        public void addViewControllers(ViewControllerRegistry views) {
            views.addViewController("/*").setViewName("forward:/public/index");
        }

        @Bean
        @ConditionalOnProperty("secured")
        SecurityFilterChain chain(HttpSecurity http) throws Exception {
            return http.securityMatcher("/api/**")
                    .authorizeHttpRequests(all -> all.anyRequest().permitAll())
                    .build();
        }
    }

    @RestController
    static class Api {
        @GetMapping("/public/index")
        String index() {
            return "index";
        }

        @GetMapping("/public/work")
        String work() {
            Known.burn(100);
            return "done";
        }

        @GetMapping("/public/poll")
        DeferredResult<String> poll() {
            return new DeferredResult<>(100L);
        }

        @GetMapping("/public/events")
        SseEmitter events() {
            SseEmitter emitter = new SseEmitter();
            new Thread(() -> sendUntilTheClientLeaves(emitter)).start();
            return emitter;
        }

        @GetMapping("/public/download")
        void download(OutputStream out) throws IOException {
            for (int i = 0; i < 100_000; i++) {
                out.write(new byte[10_000]);
            }
        }

        private static void sendUntilTheClientLeaves(SseEmitter emitter) {
            try {
                for (int i = 0; i < 1_000; i++) {
                    emitter.send("tick");
                    Burn.sleepMillis(20);
                }
            } catch (IOException | IllegalStateException left) {
                // The container reports it too.
            }
        }
    }

    @Test
    void aTimeOutAndAClientThatLeavesAreCancelled(CapturedOutput output) throws IOException {
        try (Server server = Server.open(WebApplicationType.SERVLET, Application.class, "cputimed.auto=requests")) {
            server.http().send("GET", "/public/poll", "");
            leaveAfterTheFirstByte(server, "/public/events");
            leaveAfterTheFirstByte(server, "/public/download");

            await().untilAsserted(() -> assertThat(server.bean(MeterRegistry.class)
                            .find("cputimed.wall")
                            .tags("class", "route", "exception", "cancelled")
                            .timers())
                    .extracting(timer -> timer.getId().getTag("name"))
                    .containsOnly("GET /public/poll", "GET /public/events", "GET /public/download"));
            assertThat(output.getAll()).doesNotContain("was not registered");
        }
    }

    @Test
    void aPathOutsideAllSecurityChainsKeepsItsCpuTimeAndAFallbackViewItsPattern() {
        try (Server server = Server.secured(
                WebApplicationType.SERVLET, Application.class, "cputimed.auto=requests,observations", "secured=true")) {
            server.http().get("/public/work");
            server.http().get("/invitation");

            await().ignoreExceptions()
                    .until(() -> server.figure("GET /*", "calls") + server.figure("GET /public/work", "calls") == 2);
            assertThat(server.figure("GET /public/work", "selfCpu")).isGreaterThan(0.099);
            assertThat(server.http().get("/actuator/cputimed")).doesNotContain("invitation", "unsecured");
        }
    }

    private static void leaveAfterTheFirstByte(Server server, String path) throws IOException {
        try (Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), server.http().port())) {
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            assertThat(socket.getInputStream().read()).isPositive();
        }
    }
}
