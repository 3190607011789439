package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Http;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Prometheus on loopback that scrapes demos every second, and evaluates the shipped rules as often. */
record Prometheus(Child process, Http http) implements AutoCloseable {

    static final Path MONITORING = Path.of("../monitoring").toAbsolutePath().normalize();

    static Prometheus start(Path program, Path folder, List<Demo> demos) throws IOException {
        Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                global: {scrape_interval: 1s, evaluation_interval: 1s}
                rule_files: ['%s']
                scrape_configs:
                  - job_name: shop
                    metrics_path: /actuator/prometheus
                    static_configs: [{targets: %s}]
                  # One demo again, under the names and labels that Boot's default OTLP settings give.
                  - job_name: otlp
                    metrics_path: /actuator/prometheus
                    static_configs: [{targets: ['127.0.0.1:%d']}]
                    metric_relabel_configs:
                      - {source_labels: [__name__], regex: 'cputimed_.*', action: keep}
                      - {source_labels: [__name__], regex: '(cputimed_(?:wall|cpu))_seconds_(.*)', target_label: __name__, replacement: '${1}_milliseconds_${2}'}
                      - {regex: 'instance', action: labeldrop}
                """.formatted(
                        MONITORING.resolve("prometheus/rules.yml"),
                        demos.stream()
                                .map(demo -> "'127.0.0.1:" + demo.http().port() + "'")
                                .toList(),
                        demos.get(0).http().port()));
        int port = Http.freePort();
        Child process = Child.start(List.of(
                program,
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:" + port));
        process.awaitOutput("(ready to receive web requests)");
        return new Prometheus(process, new Http(port));
    }

    /** The values of an instant query, without those that are not numbers. */
    List<Double> query(String promQl) {
        String answer = http.get("/api/v1/query?query=" + URLEncoder.encode(promQl, StandardCharsets.UTF_8));
        return JsonPath.<List<String>>read(answer, "data.result[*].value[1]").stream()
                .filter(value -> !value.equals("NaN") && !value.endsWith("Inf"))
                .map(Double::valueOf)
                .toList();
    }

    double value(String promQl) {
        List<Double> values = query(promQl);
        assertThat(values).as(promQl).hasSize(1);
        return values.get(0);
    }

    @Override
    public void close() {
        process.close();
    }
}
