package io.github.cputimed.benchmarks;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.cputimed.autoconfigure.internal.endpoint.page.PageData;
import io.github.cputimed.autoconfigure.internal.endpoint.page.Wanted;
import io.github.cputimed.autoconfigure.internal.endpoint.reports.ReportFile;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** What it costs to make a report and one refresh of the page, against a Prometheus scrape of the same timers. */
final class ReportCost {
    private static final int RUNS = 21;

    private record Run(double millis, double allocated, int size) {}

    @EnableAutoConfiguration
    static class Application {}

    private ReportCost() {}

    static void print() {
        Report.header("Busy timers", "What", "CPU, ms", "Over a scrape", "Allocated, MB", "Size, kB");
        for (int timers : new int[] {500, 5_000}) {
            try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Application.class)
                    .web(WebApplicationType.NONE)
                    .properties(
                            "spring.main.banner-mode=off", "logging.level.root=error", "cputimed.measure.waits=true")
                    .run()) {
                Profiler profiler = context.getBean(Profiler.class);
                Runnable load = () ->
                        IntStream.range(0, timers).forEach(i -> profiler.run("timer " + i, () -> Burn.steps(1_000)));
                Views views = context.getBean(Views.class);
                Periods period = Periods.ofTheLast("5m");
                ObjectMapper json = new ObjectMapper();
                Map<String, Supplier<String>> readers = new LinkedHashMap<>();
                readers.put("a scrape", context.getBean(PrometheusMeterRegistry.class)::scrape);
                readers.put(
                        "a refresh",
                        () -> json.valueToTree(new PageData(views, 0).of(period, Wanted.onThePage(null, null)))
                                .toString());
                readers.put("a report", () -> ReportFile.of(views, period));
                Map<String, List<Run>> runs = new HashMap<>();
                for (int i = 0; i < RUNS; i++) {
                    load.run();
                    Burn.sleepMillis(1_000);
                    readers.forEach((name, reader) ->
                            runs.computeIfAbsent(name, any -> new ArrayList<>()).add(measure(reader)));
                }
                double scrape = Report.median(runs.getOrDefault("a scrape", List.of()), Run::millis);
                for (String name : readers.keySet()) {
                    List<Run> own = runs.getOrDefault(name, List.of());
                    Report.row(
                            "" + timers,
                            name,
                            Report.format("%.0f", Report.median(own, Run::millis)),
                            Report.format("%.1f", Report.median(own, Run::millis) / scrape),
                            Report.format("%.0f", Report.median(own, Run::allocated) / 1e6),
                            Report.format("%.0f", Report.median(own, Run::size) / 1e3));
                }
            }
        }
    }

    private static Run measure(Supplier<String> reader) {
        CpuClock clock = Clocks.system().thread();
        long cpu = clock.cpuNanos();
        long allocated = clock.allocatedBytes();
        int size = reader.get().length();
        return new Run((clock.cpuNanos() - cpu) / 1e6, (double) (clock.allocatedBytes() - allocated), size);
    }
}
