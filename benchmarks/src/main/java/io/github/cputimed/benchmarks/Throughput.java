package io.github.cputimed.benchmarks;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The demo's cheapest request under {@code wrk}, with timing off and on. Two JVMs of the same code can differ by more than
 * the effect, so several pairs of them are started, and within a pair they take short turns.
 */
final class Throughput {

    private static final int WARM_UP_SECONDS = 35;
    private static final int TURN_SECONDS = 2;
    private static final int TURNS_EACH = 6;

    private Throughput() {}

    static void print() {
        List<List<Double>> rates = List.of(new ArrayList<>(), new ArrayList<>());
        for (int pair = 0; pair < 2 * Report.ROUNDS; pair++) {
            try (Child off = demo(false);
                    Child on = demo(true)) {
                List<String> urls = Stream.of(off, on)
                        .map(demo -> demo.awaitOutput("(http://127\\.0\\.0\\.1:\\d+)/actuator") + "/products/7")
                        .toList();
                urls.forEach(url -> load(url, WARM_UP_SECONDS));
                double[] sums = new double[2];
                for (int turn = 0; turn < 2 * TURNS_EACH; turn++) {
                    sums[Report.sideOf(turn)] += load(urls.get(Report.sideOf(turn)), TURN_SECONDS);
                }
                rates.get(0).add(sums[0] / TURNS_EACH);
                rates.get(1).add(sums[1] / TURNS_EACH);
            }
        }
        Report.pairs("Requests a second", rates.get(0), rates.get(1));
    }

    /** On the library's defaults, not the demo's extras. */
    private static Child demo(boolean timed) {
        return Child.start(List.of(
                Tools.java(),
                "-Xms512m",
                "-Xmx512m",
                "-jar",
                "demo-app/target/demo-app.jar",
                "--server.port=0",
                "--demo.traffic=false",
                "--cputimed.enabled=" + timed,
                "--cputimed.histogram=false",
                "--cputimed.measure.user-system=false",
                "--cputimed.slow.wall="));
    }

    private static double load(String url, int seconds) {
        String output = Child.run(List.of(Tools.onPath("wrk"), "-t1", "-c8", "-d" + seconds + "s", url));
        Matcher rate = Pattern.compile("Requests/sec:\\s*([\\d.]+)").matcher(output);
        if (!rate.find() || output.contains("Non-2xx")) {
            throw new IllegalStateException("The load failed:\n" + output);
        }
        return Double.parseDouble(rate.group(1));
    }
}
