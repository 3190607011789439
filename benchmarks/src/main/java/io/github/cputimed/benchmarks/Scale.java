package io.github.cputimed.benchmarks;

import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Start-up, heap and read times of large applications, each run in a fresh JVM, with and without CpuTimed in turns. */
final class Scale {

    private static final String EXPOSE = "--management.endpoints.web.exposure.include=cputimed";
    private static final String ON = "--spring.autoconfigure.exclude=";
    private static final String OFF = ON + CpuTimedAutoConfiguration.class.getName();
    private static final int UNANNOTATED_BEANS = 2000;

    private Scale() {}

    /** What the JVMs without and with CpuTimed printed, in pairs. */
    private record Runs(List<Properties> off, List<Properties> on) {
        double added(String key) {
            return median(on, key) - median(off, key);
        }
    }

    /** The argument {@code everything} adds {@code auto=all}, waits and the agent to the side that is timed. */
    static void print(List<String> arguments) throws IOException {
        if (!arguments.isEmpty() && !arguments.equals(List.of("everything"))) {
            throw new IllegalArgumentException("The only option is 'everything', not " + arguments);
        }
        List<String> extras = arguments.isEmpty()
                ? List.of()
                : List.of("-Dcputimed.auto=all", "-Dcputimed.measure.waits=true", Tools.agentOption());
        Runs small = inTurns(500 / GeneratedBeans.METHODS_EACH, true, extras, Report.ROUNDS + 1);
        Runs large = inTurns(5000 / GeneratedBeans.METHODS_EACH, true, extras, Report.ROUNDS + 1);
        Map<String, ToDoubleFunction<Runs>> rows = new LinkedHashMap<>();
        rows.put("Start-up, ms", runs -> median(runs.on, "startup"));
        rows.put("- added by timing", runs -> runs.added("startup"));
        rows.put("Heap added, MB", runs -> runs.added("heap") / 1e6);
        addRead(rows, "Scrape", "scrape", Runs::on);
        addRead(rows, "Scrape of as many plain meters", "scrape", Runs::off);
        addRead(rows, "Endpoint", "endpoint", Runs::on);
        addRead(rows, "Tree", "tree", Runs::on);
        Report.header("Timed methods", "500", "5,000", "Growth");
        rows.forEach((title, figure) -> Report.row(
                title,
                Report.format("%,.1f", figure.applyAsDouble(small)),
                Report.format("%,.1f", figure.applyAsDouble(large)),
                Report.format("%.1f", figure.applyAsDouble(large) / figure.applyAsDouble(small))));
        Report.row(
                "Calls folded by default limits",
                Report.format("%.0f", median(small.on, "folded")),
                Report.format("%.0f", median(large.on, "folded")),
                "");
    }

    private static void addRead(
            Map<String, ToDoubleFunction<Runs>> rows, String title, String key, Function<Runs, List<Properties>> side) {
        rows.put(title + ", ms", runs -> median(side.apply(runs), key));
        rows.put(title + ", repeated at once, ms", runs -> median(side.apply(runs), key + "Repeated"));
        rows.put(title + ", MB allocated", runs -> median(side.apply(runs), key + "Allocated"));
    }

    static void printStartUp() throws IOException {
        Runs runs = inTurns(UNANNOTATED_BEANS, false, List.of(), 10 * Report.ROUNDS);
        Pairs startUp = new Pairs("Start-up with 2,000 unannotated beans, ms");
        for (int pair = 0; pair < runs.off.size(); pair++) {
            startUp.add(figure(runs.off.get(pair), "startup"), figure(runs.on.get(pair), "startup"));
        }
        Pairs.print(List.of(startUp));
    }

    /** Each pair swaps its order. */
    private static Runs inTurns(int beans, boolean annotated, List<String> extras, int pairs) throws IOException {
        // The request benchmark's web libraries would lengthen start-up on both sides, and so flatter the ratio.
        String classPath = Child.classPathWithout("spring-web|tomcat-embed")
                + File.pathSeparator
                + GeneratedBeans.compile(beans, annotated);
        // Weighing the heap would shrink it, and the read times would then be those of growing it again.
        List<String> options = annotated
                ? List.of("-cp", classPath, "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                : List.of("-cp", classPath, "-DstartupOnly=true");
        List<String> timed = Stream.concat(options.stream(), extras.stream()).toList();
        Runs runs = new Runs(new ArrayList<>(), new ArrayList<>());
        for (int run = 0; run < 2 * pairs; run++) {
            int side = Pairs.sideOf(run);
            Properties figures = new Properties();
            figures.load(new StringReader(Child.runMain(
                    Tools.java(),
                    side == 0 ? options : timed,
                    ScaleProbe.class,
                    String.valueOf(beans),
                    EXPOSE,
                    side == 0 ? OFF : ON)));
            (side == 0 ? runs.off : runs.on).add(figures);
        }
        return runs;
    }

    private static double median(List<Properties> runs, String key) {
        return Report.median(runs, run -> figure(run, key));
    }

    private static double figure(Properties run, String key) {
        return Double.parseDouble(Objects.requireNonNull(run.getProperty(key), () -> key + " is not in " + run));
    }
}
