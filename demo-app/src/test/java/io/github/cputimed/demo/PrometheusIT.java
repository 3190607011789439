package io.github.cputimed.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two packaged demos under their own traffic, scraped by a real Prometheus. */
class PrometheusIT {

    private static final List<Demo> DEMOS = new CopyOnWriteArrayList<>();
    private static Prometheus prometheus;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        Path program = Tools.onPath("prometheus");
        Threads.inParallel(2, i -> DEMOS.add(Demo.start()));
        prometheus = Prometheus.start(program, folder, DEMOS);
        DEMOS.get(0).http().send("POST", "/orders?tenant=acme&product=1&quantity=20", "");
        DEMOS.get(0).http().send("POST", "/incidents/deadlock?seconds=5", "");
        // Their own traffic would take most of a minute to make this many calls.
        Threads.inParallel(
                2,
                i -> IntStream.range(0, 45).forEach(round -> {
                    DEMOS.get(i).http().send("POST", "/passwords?password=secret", "");
                    DEMOS.get(i).http().send("POST", "/orders?tenant=acme&product=1&quantity=1", "");
                }));
        await().atMost(Duration.ofMinutes(3))
                .until(() -> prometheus
                                .query("sum by (instance) (cputimed_cpu_seconds_count{name='Passwords.hash'}) >= 50")
                                .size()
                        == 2);
    }

    @AfterAll
    static void stop() {
        Stream.ofNullable(prometheus).forEach(Prometheus::close);
        DEMOS.forEach(Demo::close);
    }

    @Test
    void hashingComputesAndTheSupplierWaits() {
        await().atMost(Duration.ofMinutes(2))
                .untilAsserted(() -> assertThat(cpuShare("Passwords.hash")).isBetween(0.9, 1.01));
        assertThat(cpuShare("Wholesaler.quoteShipping")).isBetween(0.0, 0.02);
        System.out.println("CPU share: hashing " + cpuShare("Passwords.hash") + ", supplier "
                + cpuShare("Wholesaler.quoteShipping"));
    }

    @Test
    void hashingRunsInUserModeAndFileIoInTheKernel() {
        String systemShare =
                "sum(cputimed_cpu_system_seconds_total{job='shop',name='%1$s'}) / sum(cputimed_cpu_seconds_sum{name='%1$s'})";

        assertThat(prometheus.value(systemShare.formatted("Passwords.hash"))).isLessThan(0.2);
        assertThat(prometheus.value(systemShare.formatted("Receipts.archive"))).isGreaterThan(0.5);
    }

    @Test
    void theViewTheFilterAndTheJobAreFoundWithNoAnnotation() {
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(List.of("view best-sellers", "filters", "SearchIndex.rebuild"))
                        .allSatisfy(name -> assertThat(
                                        prometheus.value("sum(cputimed_cpu_seconds_sum{name='" + name + "'})"))
                                .as(name)
                                .isGreaterThan(0.05)));
    }

    @Test
    void promtoolFindsNothingWrongWithOurMeters() {
        String ours = DEMOS.get(0)
                .http()
                .get("/actuator/prometheus")
                .lines()
                .filter(line -> line.matches("(# (HELP|TYPE) )?cputimed_.*"))
                .collect(Collectors.joining("\n", "", "\n"));

        assertThat(ours)
                .contains(
                        "cputimed_wall_seconds_bucket",
                        "cputimed_cpu_self_seconds_total",
                        "cputimed_allocated_bytes_total");
        try (Child promtool = Child.start(List.of(Tools.onPath("promtool"), "check", "metrics"))) {
            assertThat(promtool.feed(ours)).isEmpty();
        }
    }

    private static String filledIn(String query, String job, String name) throws IOException {
        List<String> allInstances =
                JsonPath.read(MonitoringFilesIT.dashboard(), "templating.list[?(@.name == 'instance')].allValue");
        return query.replace("$__rate_interval", "1m")
                .replace("$__range", "1h")
                .replace("$before", "5s")
                .replace("$job", job)
                .replace("$instance", allInstances.get(0))
                .replace("${name:regex}", name)
                .replace("$tag", "tenant");
    }

    @ParameterizedTest
    @ValueSource(strings = {"shop", "otlp"})
    void everyQueryOfEveryPanelReturnsData(String job) throws IOException {
        List<String> queries = JsonPath.read(MonitoringFilesIT.dashboard(), "$..targets[*].expr");

        assertThat(queries)
                .hasSizeGreaterThan(10)
                .allSatisfy(query -> assertThat(prometheus.query(filledIn(query, job, ".+")))
                        .as(query)
                        .isNotEmpty());
    }

    /** Grafana's format {@code regex} escapes what is special in a pattern, and no quote. */
    @Test
    void aNameWithQuotesBreaksNoQuery() throws IOException {
        List<String> queries = JsonPath.read(MonitoringFilesIT.dashboard(), "$..targets[*].expr");

        assertThat(queries)
                .noneMatch(query -> query.replace("`${name:regex}`", "").matches(".*\\$\\{?name.*"));
        assertThat(prometheus.query(filledIn(queries.get(0), "shop", "(say \"it's\"|Passwords\\.hash)")))
                .hasSize(1);
    }

    @Test
    void everyQueryOfTheManualReturnsData() {
        assertThat(Manual.snippets("promql", Manual.pages()).stream()
                        .flatMap(String::lines)
                        .filter(line -> !line.startsWith("#")))
                .isNotEmpty()
                .allSatisfy(
                        query -> assertThat(prometheus.query(query)).as(query).isNotEmpty());
    }

    @Test
    void everyRecordingRuleReturnsData() {
        List<String> rules =
                JsonPath.read(prometheus.http().get("/api/v1/rules?type=record"), "data.groups[*].rules[*].name");

        assertThat(rules)
                .isNotEmpty()
                .allSatisfy(rule -> assertThat(prometheus.query(rule)).as(rule).isNotEmpty());
    }

    @Test
    void fleetTotalsAreTheSumOfWhatTheInstancesReport() {
        List<Integer> orders = List.of(3, 5);
        for (int i = 0; i < DEMOS.size(); i++) {
            for (int order = 0; order < orders.get(i); order++) {
                DEMOS.get(i).http().send("POST", "/orders?tenant=fleet&product=1&quantity=1", "");
            }
        }
        double selfCpu = DEMOS.stream()
                .map(demo -> demo.http().get("/actuator/cputimed?name=Checkout.place"))
                .mapToDouble(json -> JsonPath.<List<Number>>read(json, "$..series[?(@.tags.tenant == 'fleet')].selfCpu")
                        .get(0)
                        .doubleValue())
                .sum();

        await().untilAsserted(() -> {
            assertThat(prometheus.query("sum(cputimed_wall_seconds_count{tenant='fleet'})"))
                    .containsExactly(8.0);
            assertThat(prometheus.value("sum(cputimed_cpu_self_seconds_total{job='shop',tenant='fleet'})"))
                    .isCloseTo(selfCpu, within(1e-9));
        });
    }

    /** Of the wall time less the wait for a processor, which depends on what else the machine does. */
    private static double cpuShare(String name) {
        return prometheus.value(
                ("sum(rate(cputimed_cpu_seconds_sum{name='%1$s'}[10s])) / (sum(rate(cputimed_wall_seconds_sum{name='%1$s'}[10s]))"
                                + " - (sum(rate(cputimed_wait_seconds_total{job='shop',name='%1$s',reason='processor'}[10s])) or vector(0)))")
                        .formatted(name));
    }
}
