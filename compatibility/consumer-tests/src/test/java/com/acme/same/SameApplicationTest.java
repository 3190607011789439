package com.acme.same;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;

/** One varied application gives the same results, exceptions, aspects and threads with timing off and on. */
class SameApplicationTest {
    private static Map<String, Object> untimed;

    @SpringBootApplication
    @EnableAsync
    @EnableCaching
    @EnableScheduling
    static class Application {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    static Map<String, Object> observe(Consumer<Server> afterwards, String... settings) throws Exception {
        try (Server server = Server.open(WebApplicationType.SERVLET, Application.class, settings)) {
            Map<String, Object> seen = new TreeMap<>();
            for (Map.Entry<String, Case> each : new TreeMap<>(server.context().getBeansOfType(Case.class)).entrySet()) {
                seen.put(each.getKey(), each.getValue().observe(server));
            }
            afterwards.accept(server);
            return seen;
        }
    }

    @BeforeAll
    static void observeUntimed() throws Exception {
        untimed = observe(server -> {}, "cputimed.enabled=false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cputimed.include=*", "cputimed.auto=all"})
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void timingChangesNothing(String setting) throws Exception {
        Map<String, Object> timed = observe(
                server -> {
                    String report = server.http().get("/actuator/cputimed");
                    assertThat(JsonPath.<List<String>>read(report, "timers[?(@.calls > 0)].name"))
                            .contains(
                                    "Orders.place",
                                    "Ready.value",
                                    "ForkJoin.observe",
                                    setting.contains("auto") ? "GET /cart" : "Cart.add");
                    assertThat(report).doesNotContain("Timing failed");
                },
                setting);

        assertThat(timed).isNotEmpty().containsExactlyEntriesOf(untimed);
    }
}
