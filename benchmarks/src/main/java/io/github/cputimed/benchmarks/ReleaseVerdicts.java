package io.github.cputimed.benchmarks;

import com.acme.releases.Store;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.github.cputimed.autoconfigure.internal.endpoint.views.Views;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Http;
import io.github.cputimed.testing.Tools;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;

/** Runs the {@link Store} as one release after another, each in a JVM of its own, and prints what each says of those before it. */
final class ReleaseVerdicts {
    /** So many runs of one release make 21 pairs. */
    private static final int SAME = 7;

    /** With these and the run that has more statements, there are the ten releases that a directory keeps. */
    private static final int DEARER = 2;

    private static final int WARM_UP_SECONDS = 30;
    private static final int REQUESTS = 2_000;
    private static final double RISE = 0.15;

    private static final int SPINNING = 4;
    private static final List<String> PATHS = List.of("/pets", "/orders", "/search", "/help");
    private static final String ROW = "| ";
    private static final String STEPS = "steps in a request for orders: ";

    private ReleaseVerdicts() {}

    static void print() throws IOException {
        Path directory = Files.createTempDirectory("releases");
        Report.header("Run", "Against", "Machine factor", "Largest rise", "Called dearer");
        long steps = 0;
        for (int run = 0; run < SAME; run++) {
            steps = run(directory, "same-" + run, run, REQUESTS, "-Dspinning=" + run % 2 * SPINNING);
        }
        run(directory, "statement", 0, 100, "-Dstatements=3");
        for (int run = 0; run < DEARER; run++) {
            run(directory, "dearer-" + run, 0, REQUESTS, "-Dmore=" + Math.round(RISE * steps));
        }
        FileSystemUtils.deleteRecursively(directory);
        printAtScale();
    }

    /** Returns how many of the mapper's steps took as much CPU time as a whole request for orders. */
    private static long run(Path directory, String name, int mix, int requests, String option) {
        String output = Child.runMain(
                Tools.java(),
                List.of("-Dfile.encoding=UTF-8", option),
                ReleaseVerdicts.class,
                directory.toString(),
                name,
                "" + mix,
                "" + requests);
        output.lines().filter(line -> line.startsWith(ROW)).forEach(System.out::println);
        return output.lines()
                .filter(line -> line.startsWith(STEPS))
                .mapToLong(line -> Long.parseLong(line.substring(STEPS.length())))
                .findFirst()
                .orElseThrow();
    }

    public static void main(String[] args) throws IOException {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Store.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "management.endpoints.web.exposure.include=cputimed",
                        "cputimed.auto=all")
                .properties(settings(args[0], args[1], WARM_UP_SECONDS))
                .run()) {
            Http http = new Http(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
            List<String> traffic = traffic(Integer.parseInt(args[2]), Integer.parseInt(args[3]));
            send(http, PATHS);
            // Asking ends a slice, and so starts and ends the warm-up.
            json(http, "releases");
            long warm = System.nanoTime() + WARM_UP_SECONDS * 1_000_000_000L;
            for (int i = 0; warm - System.nanoTime() > 0; i++) {
                send(http, List.of(traffic.get(i % traffic.size())));
            }
            JsonNode releases = json(http, "releases").get("releases");
            IntStream.range(0, Integer.getInteger("spinning", 0)).forEach(i -> spin());
            send(http, traffic);
            System.out.println(
                    STEPS + Math.round(Store.STEPS * meanCpu(http, "GET%20/orders") / meanCpu(http, "Mapper.map")));
            for (JsonNode release : releases) {
                String base = release.get("release").asText();
                if (base.startsWith("same") && !base.equals(args[1])) {
                    print(args[1], base, json(http, "compare?base=" + base));
                }
            }
        }
    }

    private static String[] settings(String directory, String release, int warmUp) {
        return new String[] {
            "cputimed.incidents.directory=" + directory,
            "cputimed.incidents.cpu=1",
            "cputimed.release.name=" + release,
            "cputimed.release.warm-up=" + warmUp
        };
    }

    /** Each route has at least so many requests. In every mix but the first, some have up to five times as many. */
    private static List<String> traffic(int mix, int requests) {
        Random random = new Random(mix);
        List<String> traffic = new ArrayList<>();
        PATHS.forEach(path ->
                traffic.addAll(Collections.nCopies(requests * (mix == 0 ? 1 : 1 + random.nextInt(5)), path)));
        Collections.shuffle(traffic, random);
        return traffic;
    }

    private static void send(Http http, List<String> paths) throws IOException {
        for (String path : paths) {
            try (InputStream reply = URI.create(http.url(path)).toURL().openStream()) {
                reply.readAllBytes();
            }
        }
    }

    private static void spin() {
        Thread thread = new Thread(() -> Burn.cpuMillis(600_000));
        thread.setDaemon(true);
        thread.start();
    }

    private static JsonNode json(Http http, String view) throws IOException {
        return new ObjectMapper().readTree(http.get("/actuator/cputimed/" + view));
    }

    private static double meanCpu(Http http, String timer) throws IOException {
        return new ObjectMapper()
                .readTree(http.get("/actuator/cputimed?last=10s&name=" + timer))
                .requiredAt("/timers/0/cpu/mean")
                .asDouble();
    }

    private static void print(String run, String base, JsonNode compared) {
        List<String> dearer = new ArrayList<>();
        double largest = -1;
        for (JsonNode route : compared.get("routes")) {
            largest = Math.max(largest, route.path("cpuRise").asDouble(-1));
            if (route.get("verdict").asText().equals("dearer")) {
                dearer.add(route.get("text").asText());
            }
        }
        Report.row(
                run,
                base,
                Report.format("%.2f", compared.path("machineFactor").asDouble(Double.NaN)),
                Report.format("%+.0f%%", 100 * largest),
                String.join(" ", dearer));
    }

    /** 500 jobs with nine callees each. */
    private static void printAtScale() throws IOException {
        Path directory = Files.createTempDirectory("releases");
        double millis = 0;
        for (String release : List.of("one", "two")) {
            try (ConfigurableApplicationContext context = Boot.with()
                    .properties(settings(directory.toString(), release, 0))
                    .run()) {
                Profiler profiler = context.getBean(Profiler.class);
                IntStream.range(0, 50_000)
                        .forEach(call -> profiler.run(
                                "job " + call % 500,
                                () -> IntStream.range(0, 9)
                                        .forEach(step -> profiler.run(
                                                "step " + step + " of " + call % 500, () -> Burn.steps(100)))));
                long before = System.nanoTime();
                var unused = context.getBean(Views.class).compare(null);
                millis = (System.nanoTime() - before) / 1e6;
            }
        }
        long largest = Stream.of(Objects.requireNonNull(directory.toFile().listFiles()))
                .mapToLong(File::length)
                .max()
                .orElseThrow();
        Report.header("Timers", "A baseline", "A first comparison");
        Report.row("5,000", Report.format("%.0f kB", largest / 1e3), Report.format("%.0f ms", millis));
        FileSystemUtils.deleteRecursively(directory);
    }
}
