package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.libraries.Started;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import io.lettuce.core.resource.ClientResources;
import io.lettuce.core.tracing.MicrometerTracing;
import io.micrometer.observation.ObservationRegistry;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.redis.cache.RedisCacheManager;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class RedisTest {

    @Service
    static class Prices {
        @Cacheable("prices")
        public String of(String item) {
            return "12";
        }
    }

    @RestController
    static class Shop {
        private final Prices prices;

        Shop(Prices prices) {
            this.prices = prices;
        }

        @GetMapping("/price")
        String price() {
            return prices.of("tea");
        }
    }

    /** Lettuce is observed, as Boot sets it up. */
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableCaching
    static class Application {
        @Bean(destroyMethod = "shutdown")
        ClientResources resources(ObservationRegistry observations) {
            return ClientResources.builder()
                    .tracing(new MicrometerTracing(observations, "Redis"))
                    .build();
        }

        @Bean
        LettuceConnectionFactory redis(@Value("${redis.port}") int port, ClientResources resources) {
            return new LettuceConnectionFactory(
                    new RedisStandaloneConfiguration("127.0.0.1", port),
                    LettuceClientConfiguration.builder()
                            .clientResources(resources)
                            .build());
        }

        @Bean
        RedisCacheManager caches(LettuceConnectionFactory redis) {
            return RedisCacheManager.create(redis);
        }
    }

    @Test
    void theCommandsOfACachedMethodAreBelowItAndNowhereElse() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        try (Child redis = Child.start(
                List.of(Tools.onPath("redis-server"), "--bind", "127.0.0.1", "--port", port, "--save", ""))) {
            redis.awaitOutput("(Ready to accept)");
            try (Started app = Started.of(
                    WebApplicationType.SERVLET,
                    List.of(Application.class, Shop.class, Prices.class),
                    "cputimed.auto=all",
                    "redis.port=" + port)) {

                app.http().get("/price");

                await().untilAsserted(() -> assertThat(app.http()
                                .get("/actuator/cputimed/folded?metric=wall")
                                .lines())
                        .map(line -> line.replaceAll(" \\d+$", ""))
                        .filteredOn(line -> line.matches(".*\\b(get|set)"))
                        .containsExactlyInAnyOrder("GET /price;Prices.of;redis get", "GET /price;Prices.of;redis set"));
            }
        }
    }
}
