package io.github.cputimed.benchmarks;

import io.github.cputimed.bench.Bench;
import io.github.cputimed.bench.Candidate;
import io.github.cputimed.bench.Measurement;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.springframework.context.ConfigurableApplicationContext;

/** What the timer of a known statement costs, beside the library that observes it and beside any other observation. */
final class StatementCost {
    private StatementCost() {}

    /** It runs on the demo's class path, as datasource-micrometer would change the other benchmarks' applications. */
    static void print() {
        System.out.print(Child.run(List.of(
                Tools.java(),
                "-Dfile.encoding=UTF-8",
                "-cp",
                "demo-app/target/demo-app.jar",
                "-Dloader.path=benchmarks/target/benchmarks.jar",
                "-Dloader.main=" + StatementCost.class.getName(),
                "org.springframework.boot.loader.launch.PropertiesLauncher")));
    }

    public static void main(String[] args) throws SQLException {
        try (ConfigurableApplicationContext bare =
                        start("--jdbc.datasource-proxy.enabled=false", "--cputimed.enabled=false");
                ConfigurableApplicationContext observed = start("--cputimed.enabled=false");
                ConfigurableApplicationContext timed = start("--cputimed.auto=observations")) {
            List<Measurement> results = Bench.budget(Duration.ofSeconds(5L * Report.ROUNDS))
                    .withWarmUp(Duration.ofSeconds(3))
                    .compare(
                            statement(bare, "bare"),
                            statement(observed, "observed"),
                            statement(timed, "timed"),
                            observation(observed, "other"),
                            observation(timed, "other, timed"));
            double[] micros = results.stream()
                    .mapToDouble(result -> result.wall().medianNanos() / 1e3)
                    .toArray();
            Report.header("µs", "Bare", "Added by the observation", "Added by its timer");
            Report.row(
                    "A known statement",
                    Report.format("%.1f", micros[0]),
                    Report.format("%.1f", micros[1] - micros[0]),
                    Report.format("%.1f", micros[2] - micros[1]));
            Report.row(
                    "Any other observation",
                    "",
                    Report.format("%.1f", micros[3]),
                    Report.format("%.1f", micros[4] - micros[3]));
        }
    }

    private static ConfigurableApplicationContext start(String... arguments) {
        return Boot.with()
                .properties("spring.config.name=none", "spring.sql.init.mode=never")
                .run(arguments);
    }

    /** The connection lasts as long as its pool. */
    private static Candidate statement(ConfigurableApplicationContext context, String name) throws SQLException {
        PreparedStatement statement =
                context.getBean(DataSource.class).getConnection().prepareStatement("select 1 from dual where 1 = ?");
        statement.setInt(1, 1);
        Callable<Boolean> execute = statement::execute;
        return Candidate.of(name, execute);
    }

    private static Candidate observation(ConfigurableApplicationContext context, String name) {
        ObservationRegistry registry = context.getBean(ObservationRegistry.class);
        return Candidate.of(
                name, () -> Observation.createNotStarted("other", registry).observe(() -> name));
    }
}
