package io.github.cputimed.benchmarks;

import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;

/** Start-up, heap and read times of large applications, each run in a fresh JVM, with and without CpuTimed in turns. */
final class Scale {

    private static final String EXPOSE = "--management.endpoints.web.exposure.include=cputimed";
    private static final String ON = "--spring.autoconfigure.exclude=";
    private static final String OFF = ON + CpuTimedAutoConfiguration.class.getName();
    private static final int UNANNOTATED_BEANS = 2000;

    private Scale() {}

    static void print() throws IOException {
        Report.header(
                "Timed methods",
                "Start-up without, ms",
                "Start-up with, ms",
                "Heap per timer, kB",
                "Scrape, ms",
                "Endpoint, ms",
                "Tree, ms",
                "Calls folded");
        for (int methods : new int[] {500, 5000}) {
            int beans = methods / GeneratedBeans.METHODS_EACH;
            List<List<Properties>> runs = inTurns(beans, true, Report.ROUNDS + 1);
            List<Properties> off = runs.get(0);
            List<Properties> on = runs.get(1);
            Report.row(
                    Report.format("%,d", methods),
                    Report.format("%,.0f", median(off, "startup")),
                    Report.format("%,.0f", median(on, "startup")),
                    Report.format("%.1f", (median(on, "heap") - median(off, "heap")) / methods / 1000),
                    Report.format("%.1f", median(on, "scrape")),
                    Report.format("%.1f", median(on, "endpoint")),
                    Report.format("%.1f", median(on, "tree")),
                    Report.format("%.0f", median(on, "folded")));
        }
    }

    static void printStartUp() throws IOException {
        List<List<Properties>> runs = inTurns(UNANNOTATED_BEANS, false, 10 * Report.ROUNDS);
        Report.pairs(
                "Start-up with 2,000 unannotated beans, ms",
                runs.get(0).stream().map(run -> figure(run, "startup")).toList(),
                runs.get(1).stream().map(run -> figure(run, "startup")).toList());
    }

    /** The runs without, then those with. Each pair swaps its order. */
    private static List<List<Properties>> inTurns(int beans, boolean annotated, int pairs) throws IOException {
        String classPath =
                System.getProperty("java.class.path") + File.pathSeparator + GeneratedBeans.compile(beans, annotated);
        // Weighing the heap would shrink it, and the read times would then be those of growing it again.
        List<String> options = annotated
                ? List.of("-cp", classPath, "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                : List.of("-cp", classPath, "-DstartupOnly=true");
        List<List<Properties>> runs = List.of(new ArrayList<>(), new ArrayList<>());
        for (int run = 0; run < 2 * pairs; run++) {
            int side = Report.sideOf(run);
            Properties figures = new Properties();
            figures.load(new StringReader(Child.runMain(
                    Tools.java(), options, ScaleProbe.class, String.valueOf(beans), EXPOSE, side == 0 ? OFF : ON)));
            runs.get(side).add(figures);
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
