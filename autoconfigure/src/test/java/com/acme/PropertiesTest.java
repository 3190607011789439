package com.acme;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

class PropertiesTest {

    @ParameterizedTest
    @CsvSource({
        "enabled, maybe",
        "order, first",
        "histogram, 20",
        "measure.allocation, ture",
        "clock.window, -5us",
        "clock.window, 20",
        "clock.window, soon",
        "slow.wall, -1s",
        "slow.cpu, 9999999d",
        "limits.timers, 0",
        "limits.exceptions, -3",
        "limits.series, 99999999999",
        "limits.tree-depth, 5000",
        "tag-keys, exception",
        "tag-keys, le",
        "tag-keys, 1st",
        "include, com.acme.Pricing#quote#x",
        "include, com.acme..*",
        "include, execution(* *(..))",
        "include, com.acme.Pricing#",
        "exclude, @",
        "exclude, com.acme.A com.acme.B"
    })
    void aBadValueStopsStartUpAndIsNamedWithItsProperty(String property, String value) {
        App.with()
                .withPropertyValues("cputimed." + property + "=" + value)
                .run(context -> assertThat(NestedExceptionUtils.getMostSpecificCause(context.getStartupFailure()))
                        .hasMessageContaining("cputimed." + property)
                        .hasMessageContaining("'" + value + "'"));
    }

    @Test
    void theWindowCanBeSet() {
        App.run(
                App.with().withPropertyValues("cputimed.clock.window=5us"),
                app -> assertThat(app.report("$..window")).containsExactly(5e-6));
    }

    @Test
    void everyPropertyHasIdeMetadata() throws IOException {
        List<Map<String, Object>> properties = new ArrayList<>();
        for (URL url : Collections.list(
                getClass().getClassLoader().getResources("META-INF/spring-configuration-metadata.json"))) {
            try (InputStream json = url.openStream()) {
                properties.addAll(JsonPath.read(json, "properties[?(@.name =~ /cputimed.*/)]"));
            }
        }

        assertThat(properties).allSatisfy(property -> assertThat(property).containsKeys("type", "description"));
        assertThat(properties)
                .extracting(property -> property.get("name"))
                .contains(
                        "cputimed.enabled",
                        "cputimed.measure.user-system",
                        "cputimed.clock.window",
                        "cputimed.limits.timers");
    }

    @Test
    void aSettingIsFoundInAnEnvironmentVariable() {
        assertWindowIsReadFrom(
                new SystemEnvironmentPropertySource("test-systemEnvironment", Map.of("CPUTIMED_CLOCK_WINDOW", "5us")));
    }

    @Test
    void aSettingIsFoundInASourceThatCannotListItsProperties() {
        assertWindowIsReadFrom(new PropertySource<>("vault") {
            @Override
            public Object getProperty(String name) {
                return name.equals("cputimed.clock.window") ? "5us" : null;
            }
        });
    }

    private static void assertWindowIsReadFrom(PropertySource<?> source) {
        App.run(
                App.with()
                        .withInitializer(context ->
                                context.getEnvironment().getPropertySources().addLast(source)),
                app -> assertThat(app.report("$..window")).containsExactly(5e-6));
    }
}
