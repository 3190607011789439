package io.github.cputimed.benchmarks;

import com.acme.troubles.Shop;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Periods;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.h2.tools.Server;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;

/** Runs each {@link Scenario} in a real process, on both kinds of thread, by itself and beside eight threads that spin. */
final class Diagnoses {
    private static final int SPINNING = 8;
    private static final int LONGEST_SECONDS = 90;
    private static final int HEALTHY_SECONDS = 15;

    /** The spinning threads make these true. */
    private static final String OF_A_CROWD = "(processors|change|overhead): .*";

    private Diagnoses() {}

    static void print(List<String> names) {
        Report.header("Found after", "Platform threads", "Virtual threads", "Platform, crowded", "Virtual, crowded");
        for (Scenario scenario : Scenario.ALL) {
            if (names.isEmpty() || names.contains(scenario.name())) {
                Report.row(
                        scenario.name(),
                        run(scenario, false, 0),
                        run(scenario, true, 0),
                        run(scenario, false, SPINNING),
                        run(scenario, true, SPINNING));
            }
        }
    }

    private static String run(Scenario scenario, boolean isVirtual, int spinning) {
        List<String> options = List.of(
                "-Xmx160m",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-Dh2.bindAddress=127.0.0.1",
                "-Dspring.threads.virtual.enabled=" + isVirtual);
        return Child.runMain(
                        isVirtual ? Tools.newerJava() : Tools.java(),
                        options,
                        Diagnoses.class,
                        scenario.name(),
                        "" + spinning)
                .lines()
                .reduce("", (earlier, last) -> last);
    }

    public static void main(String[] args) throws Exception {
        Scenario scenario = Scenario.ALL.stream()
                .filter(each -> each.name().equals(args[0]))
                .findFirst()
                .orElseThrow();
        Path reports = Files.createTempDirectory("incidents");
        Server database =
                Server.createTcpServer("-tcpPort", "0", "-ifNotExists").start();
        ApplicationContext context = new SpringApplicationBuilder(Shop.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "logging.level.root=off",
                        "database=jdbc:h2:tcp://127.0.0.1:" + database.getPort() + "/mem:shop",
                        "cputimed.auto=all",
                        "cputimed.measure.waits=true",
                        "cputimed.slow.wall=2s",
                        "cputimed.incidents.after=5s",
                        "cputimed.incidents.cpu=1",
                        "cputimed.incidents.directory=" + reports)
                .run();
        Scenario.Stage stage = new Scenario.Stage(context, database, HttpClient.newHttpClient());
        IntStream.range(0, 10)
                .forEach(i -> Stream.of("order", "find", "recount", "mail", "search")
                        .forEach(route -> stage.send(1, "/" + route + "/10").join()));
        IntStream.range(0, Integer.parseInt(args[1])).forEach(i -> stage.repeat(1, () -> Burn.cpuMillis(1_000)));
        String result = watch(scenario, stage, reports);
        FileSystemUtils.deleteRecursively(reports);
        System.out.println(result);
        Runtime.getRuntime().halt(0);
    }

    private static String watch(Scenario scenario, Scenario.Stage stage, Path reports) {
        long began = System.nanoTime();
        stage.beside(() -> {
            scenario.cause().accept(stage);
            return "";
        });
        Set<String> missing = new HashSet<>(scenario.findings());
        List<String> wrong = new ArrayList<>();
        double foundAfter = 0;
        double seconds = 0;
        while (seconds
                < (missing.isEmpty() && count(reports) >= scenario.reports()
                        ? Math.max(foundAfter + 4, HEALTHY_SECONDS)
                        : LONGEST_SECONDS)) {
            Burn.sleepMillis(1_000);
            seconds = (System.nanoTime() - began) / 1e9;
            for (String finding : findings(stage.context())) {
                foundAfter = missing.removeIf(finding::matches) ? seconds : foundAfter;
                if (!finding.matches(OF_A_CROWD) && scenario.findings().stream().noneMatch(finding::matches)) {
                    wrong.add(finding);
                }
            }
        }
        return !wrong.isEmpty()
                ? "FALSE: " + wrong.get(0)
                : !missing.isEmpty()
                        ? "SILENT: " + missing
                        : count(reports) != scenario.reports()
                                ? "WRONG: " + count(reports) + " reports"
                                : scenario.findings().isEmpty() ? "no finding" : Report.format("%.0f s", foundAfter);
    }

    /** Not through the server, which may have no thread for it. */
    private static List<String> findings(ApplicationContext context) {
        Object findings =
                context.getBean(Views.class).diagnosis(Periods.ofTheLast("1m")).get("findings");
        return ((List<?>) Objects.requireNonNull(findings))
                .stream()
                        .map(each -> (Map<?, ?>) each)
                        .map(each -> each.get("kind") + ": " + each.get("text"))
                        .toList();
    }

    private static int count(Path reports) {
        return Objects.requireNonNull(reports.toFile().list((folder, name) -> name.endsWith(".html"))).length;
    }
}
