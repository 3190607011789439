package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.Server;
import io.github.cputimed.profile.Profiler;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class ManySeriesTest {
    private static final String DISTRIBUTION = "management.metrics.distribution.";

    @SpringBootConfiguration
    @EnableAutoConfiguration
    static class Application {
        Application(Profiler profiler) {
            IntStream.range(0, 100).forEach(i -> profiler.run("section " + i, () -> {}));
        }
    }

    private static long series(List<String> properties) {
        try (Server server =
                Server.open(WebApplicationType.NONE, Application.class, properties.toArray(String[]::new))) {
            return server.bean(PrometheusMeterRegistry.class)
                    .scrape()
                    .lines()
                    .filter(line -> line.startsWith("cputimed_") && !line.contains("pool="))
                    .count();
        }
    }

    @Test
    void theWarningGivesTheCountAndTheLinesThatUndoIt(CapturedOutput output) {
        List<String> properties = new ArrayList<>(
                List.of(DISTRIBUTION + "percentiles-histogram.all=true", DISTRIBUTION + "percentiles.all=0.5,0.99"));
        long many = series(properties);
        assertThat(output.getAll())
                .contains(String.format(Locale.ROOT, "some %,d series", many), "percentiles-histogram.all=true adds");

        Pattern.compile("the line '(\\S+)'")
                .matcher(output.getAll())
                .results()
                .forEach(line -> properties.add(line.group(1)));

        assertThat(series(properties)).isEqualTo(series(List.of())).isLessThan(1_000);
        assertThat(output.getAll()).containsOnlyOnce("is about to publish");
    }
}
