package com.acme.libraries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Http;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.server.ServerEndpoint;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.glassfish.jersey.server.ResourceConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.jetty.servlet.JettyServletWebServerFactory;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.rest.core.annotation.RepositoryRestResource;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.socket.config.annotation.EnableWebSocket;
import org.springframework.web.socket.config.annotation.WebSocketConfigurer;
import org.springframework.web.socket.config.annotation.WebSocketHandlerRegistry;
import org.springframework.web.socket.handler.TextWebSocketHandler;
import org.springframework.web.socket.server.standard.ServerEndpointExporter;
import org.springframework.web.socket.server.standard.StandardWebSocketUpgradeStrategy;
import org.springframework.web.socket.server.support.DefaultHandshakeHandler;

class RoutesTest {
    @Entity(name = "Boat")
    public static class Boat {
        @Id
        @GeneratedValue
        public Long id;

        public String label;
    }

    @RepositoryRestResource(path = "boats")
    public interface Boats extends JpaRepository<Boat, Long> {
        List<Boat> findByLabel(String label);
    }

    @Path("/docks")
    public static class Docks {
        @GET
        @Path("{id}")
        public String dock() {
            return "dock";
        }
    }

    @ServerEndpoint("/rooms/{room}")
    public static class Rooms {}

    public static class Files extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
    }

    @RestController
    public static class Failing implements ErrorController {
        @SuppressWarnings("DoNotCallSuggester")
        @GetMapping("/broken/now")
        String broken() {
            throw new IllegalStateException("broken");
        }

        @GetMapping("/refused/now")
        void refused(HttpServletResponse response) throws IOException {
            response.setDateHeader("Date", 0);
            response.sendError(403);
        }

        @GetMapping("/answered/now")
        void answered(HttpServletResponse response) throws IOException {
            response.setStatus(410);
            response.flushBuffer();
        }

        @RequestMapping("/error")
        String error() {
            Burn.cpuMillis(100);
            return "sorry";
        }
    }

    @Controller
    public static class Queries {
        @QueryMapping
        public String tide() {
            Burn.cpuMillis(100);
            return "high";
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableJpaRepositories(considerNestedRepositories = true)
    @EnableWebSocket
    @Import({Failing.class, Rooms.class, Queries.class, ServerEndpointExporter.class})
    static class Application implements WebSocketConfigurer {
        @Override
        public void registerWebSocketHandlers(WebSocketHandlerRegistry handlers) {
            handlers.addHandler(new TextWebSocketHandler(), "/chat/*")
                    .setHandshakeHandler(new DefaultHandshakeHandler(new StandardWebSocketUpgradeStrategy()));
        }

        @Bean
        ResourceConfig resources() {
            return new ResourceConfig(Docks.class);
        }

        @Bean
        ServletRegistrationBean<Files> files() {
            return new ServletRegistrationBean<>(new Files(), "/files/*");
        }
    }

    private static Started start(Class<?> server, String... more) {
        List<String> properties = new ArrayList<>(List.of(
                "spring.jersey.application-path=/jersey", "spring.data.rest.base-path=/data", "logging.level.org=off"));
        properties.addAll(List.of(more));
        return Started.of(
                WebApplicationType.SERVLET, List.of(Application.class, server), properties.toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(classes = {TomcatServletWebServerFactory.class, JettyServletWebServerFactory.class})
    void eachWayOfServingHasItsRoutesAndNoClientAddsOne(Class<?> server) {
        try (Started app = start(server)) {
            Http http = app.http();
            http.get("/data/boats");
            http.get("/data/boats;secret=1");
            http.send("GET", "/data/boats/7", "");
            http.get("/data/boats/search/findByLabel?label=secret");
            http.send("GET", "/data/boats/search/secret", "");
            http.send("GET", "/data/secret", "");
            http.get("/jersey/docks/secret");
            http.send("GET", "/jersey/secret", "");
            http.get("/files/secret");
            http.send("POST", "/graphql", "{\"query\": \"query secret { tide }\", \"operationName\": \"secret\"}");
            shakeHands(http, "/chat/secret");
            shakeHands(http, "/rooms/secret");

            await().untilAsserted(() -> assertThat(app.names())
                    .contains(
                            "GET /data/boats",
                            "GET /data/boats/{id}",
                            "GET /data/boats/search/findByLabel",
                            "GET /data/boats/search/{search}",
                            "GET /jersey/docks/{id}",
                            "GET /files/*",
                            "GET /chat/*",
                            "GET /rooms/{room}",
                            "POST /graphql",
                            "graphql.request",
                            "unknown path")
                    .noneMatch(name -> name.contains("secret") || name.equals("no route")));
            Timer field = app.context()
                    .getBean(MeterRegistry.class)
                    .get("cputimed.cpu")
                    .tag("method", "graphql.datafetcher")
                    .timer();
            assertThat(field.totalTime(TimeUnit.MILLISECONDS)).isGreaterThan(99);

            http.send("GET", "/broken/now", "");
            http.send("GET", "/refused/now", "");
            assertThat(app.cpu("GET /broken/now", "IllegalStateException", 1).totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(99);
            assertThat(app.cpu("GET /refused/now", "none", 1).totalTime(TimeUnit.MILLISECONDS))
                    .isGreaterThan(99);
        }
    }

    /** With one thread, the first request is over before the container takes the next. */
    @Test
    void anErrorThatTheApplicationSendsItselfIsCountedAsTheRequestEnds() {
        try (Started app = start(
                TomcatServletWebServerFactory.class,
                "server.tomcat.threads.max=1",
                "server.tomcat.threads.min-spare=1")) {
            app.http().send("GET", "/answered/now", "");

            assertThat(app.http().get("/actuator/cputimed")).contains("GET /answered/now");
            assertThat(app.cpu("GET /answered/now", "none", 1).count()).isOne();
        }
    }

    @Test
    void onJettyARequestWhoseErrorPageNeverComesIsCountedAllTheSame() {
        try (Started app = start(
                JettyServletWebServerFactory.class,
                "spring.autoconfigure.exclude=org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration,"
                        + Started.R2DBC)) {
            app.http().send("GET", "/refused/now", "");

            assertThat(app.cpu("GET /refused/now", "none", 1).count()).isOne();
        }
    }

    private static void shakeHands(Http http, String path) {
        HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .buildAsync(URI.create(http.url(path).replace("http:", "ws:")), new WebSocket.Listener() {})
                .join()
                .abort();
    }
}
