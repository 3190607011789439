package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class MonitoringFilesIT {

    static String dashboard() throws IOException {
        return Files.readString(Prometheus.MONITORING.resolve("grafana/dashboards/cputimed.json"));
    }

    @Test
    void everyPanelFollowsGrafanasConventions() throws IOException {
        List<Map<String, Object>> panels = JsonPath.read(dashboard(), "panels[?(@.type != 'row')]");

        assertThat(JsonPath.<List<String>>read(dashboard(), "templating.list[*].name"))
                .contains("datasource", "job", "instance");
        assertThat(panels).isNotEmpty().allSatisfy(panel -> {
            for (String field : List.of("title", "description", "fieldConfig.defaults.unit")) {
                assertThat(JsonPath.<String>read(panel, field)).isNotBlank();
            }
            assertThat(JsonPath.<String>read(panel, "datasource.uid")).isEqualTo("${datasource}");
            assertThat(JsonPath.<List<String>>read(panel, "targets[*].expr"))
                    .isNotEmpty()
                    .allSatisfy(query -> {
                        assertThat(query)
                                .containsAnyOf("[$__rate_interval]", "[$__range]")
                                .doesNotContainPattern("\\[\\d");
                        assertThat(Pattern.compile("(cputimed|process)_\\w+(\\{[^}]*})?")
                                        .matcher(query)
                                        .results())
                                .isNotEmpty()
                                .allSatisfy(selector -> assertThat(selector.group())
                                        .contains("job=~\"$job\"", "instance=~\"$instance\""));
                    });
        });
    }

    @Test
    void alertsFireAndStayQuietWhenTheyShould() {
        assertThat(Child.run(List.of(
                        Tools.onPath("promtool"),
                        "test",
                        "rules",
                        Prometheus.MONITORING.resolve("prometheus/rules-test.yml"))))
                .contains("SUCCESS");
    }

    @Test
    void prometheusAcceptsItsConfiguration() {
        assertThat(Child.run(List.of(
                        Tools.onPath("promtool"),
                        "check",
                        "config",
                        Prometheus.MONITORING.resolve("prometheus/prometheus.yml"))))
                .contains("SUCCESS");
    }

    @Test
    void composePublishesPortsOnLoopbackOnly() {
        String config = Child.run(List.of(Tools.onPath("docker-compose"), "-f", "../docker-compose.yml", "config"));

        assertThat(Pattern.compile("ports:").matcher(config).results()).hasSize(3);
        assertThat(Pattern.compile("ports:\\s+-[^/]*?127\\.0\\.0\\.1")
                        .matcher(config)
                        .results())
                .hasSize(3);
        assertThat(Pattern.compile("healthcheck:").matcher(config).results()).hasSize(3);
    }
}
