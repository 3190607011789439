package com.acme.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import io.github.cputimed.testing.Http;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Configuration;

class GatewayTest {
    private static final String MVC_FILTERS =
            "org.springframework.cloud.gateway.server.mvc.filter.FilterAutoConfiguration";

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Gateway {}

    @ParameterizedTest
    @CsvSource({"REACTIVE, webflux, webmvc, GET gateway orders", "SERVLET, webmvc, webflux, GET /orders/**"})
    void eachRouteIsATimerWhateverItsBackendAnswers(WebApplicationType type, String stack, String other, String orders)
            throws IOException {
        HttpServer backend = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        backend.createContext("/", exchange -> {
            exchange.sendResponseHeaders(exchange.getRequestURI().getPath().endsWith("gone") ? 404 : 200, -1);
            exchange.close();
        });
        backend.start();
        String routes = "spring.cloud.gateway.server." + stack + ".routes";
        String uri = ".uri=http://127.0.0.1:" + backend.getAddress().getPort();
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Gateway.class)
                .web(type)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "cputimed.auto=requests",
                        "spring.cloud.gateway.server." + other + ".enabled=false",
                        "spring.autoconfigure.exclude=" + (type == WebApplicationType.REACTIVE ? MVC_FILTERS : ""),
                        routes + "[0].id=orders",
                        routes + "[0]" + uri,
                        routes + "[0].predicates[0]=Path=/orders/**",
                        routes + "[1].id=partners",
                        routes + "[1]" + uri,
                        routes + "[1].predicates[0]=Header=X-Partner, .+")
                .run()) {
            Http http = new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));

            http.get("/orders/7");
            assertThat(http.send("GET", "/orders/gone", "").statusCode()).isEqualTo(404);
            assertThat(http.send("GET", "/any", "", "X-Partner", "acme").statusCode())
                    .isEqualTo(200);
            assertThat(http.send("GET", "/any", "").statusCode()).isEqualTo(404);

            await().untilAsserted(() -> assertThat(context.getBean(MeterRegistry.class)
                            .find("cputimed.wall")
                            .tag("class", "route")
                            .timers())
                    .map(timer -> timer.getId().getTag("name") + " " + timer.count())
                    .containsExactlyInAnyOrder(orders + " 2", "GET gateway partners 1", "unknown path 1"));
        } finally {
            backend.stop(0);
        }
    }
}
