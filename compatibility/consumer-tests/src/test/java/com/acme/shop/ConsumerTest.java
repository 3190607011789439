package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ConsumerTest {

    @Test
    void thisIsTheBootUnderTest() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
    }

    @ParameterizedTest
    @CsvSource({"SERVLET, true", "REACTIVE, false"})
    void anAnnotatedBeanShowsUpInPrometheusAndTheEndpoint(
            WebApplicationType type, boolean classProxies, CapturedOutput output) {
        try (Server server = Server.open(
                type,
                Shop.class,
                "spring.aop.proxy-target-class=" + classProxies,
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "management.metrics.tags.region=north",
                "management.metrics.distribution.slo.cputimed.wall=123ms",
                "management.metrics.distribution.percentiles-histogram.cputimed.cpu=true")) {
            server.bean(Shop.Pricing.class).quote();
            server.bean(Shop.Pricing.class).waitForSupplier();
            server.bean(Shop.Pricing.class).denied();
            Shop.Items items = server.bean(Shop.Items.class);
            items.save(new Shop.Item(null, "tea"));
            assertThat(items.findByName("tea")).hasSize(1);

            assertThat(server.figure("Pricing.quote", "selfCpu")).isBetween(0.019, 0.06);
            assertThat(server.figure("Pricing.waitForSupplier", "cpuShare")).isLessThan(0.2);
            assertThat(server.http().get("/actuator/cputimed")).contains("\"clock\"", "\"skipped\"");
            assertThat(server.http()
                            .send("GET", "/actuator/cputimed?name=unknown", "")
                            .statusCode())
                    .isEqualTo(404);
            assertThat(server.http().get("/actuator/prometheus"))
                    .contains(
                            oneCall("Pricing", "quote", "Pricing.quote"),
                            oneCall("Pricing", "stockLevel", "Pricing.stockLevel"),
                            oneCall("Items", "save", "Items.save"),
                            oneCall("Items", "findByName", "search"),
                            "jvm_memory_used_bytes",
                            "stock_total{region=\"north\"} 7.0")
                    .containsPattern("cputimed_wall_seconds_bucket.*le=\"0.123\"")
                    .containsPattern("cputimed_cpu_seconds_bucket.*le=\"1.0E-5\"")
                    .doesNotContain("denied");
            assertThat(output.getAll())
                    .doesNotContain(
                            "not eligible", "Timing failed", "is not timed", "MeterFilter is being configured after");
        }
    }

    private static String oneCall(String type, String method, String name) {
        return "cputimed_cpu_seconds_count{class=\"com.acme.shop.Shop$%s\",exception=\"none\",method=\"%s\",name=\"%s\",region=\"north\"} 1"
                .formatted(type, method, name);
    }
}
