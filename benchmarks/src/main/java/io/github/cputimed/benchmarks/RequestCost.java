package io.github.cputimed.benchmarks;

import com.acme.catalogue.Hollow;
import com.acme.catalogue.HollowCallbacks;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * The CPU time that timing adds to a whole request. Each row is a JVM with two copies of one application, which so share their
 * compiled code, and one client takes turns between them.
 */
final class RequestCost {
    /** Four turns take about a second, so that each figure has its share of the background work. */
    private static final int TURN = 800;

    private static final int WARM_UP_TURNS = 60;
    private static final int TURNS = 20 * Report.ROUNDS + 1;
    private static final String OFF = "cputimed.enabled=false";
    static final List<String> ALL = List.of("cputimed.auto=all", "cputimed.measure.waits=true");
    private static final List<String> PERCENTILES = List.of(
            "management.prometheus.metrics.export.step=60",
            "management.metrics.distribution.percentiles-histogram.all=true",
            "management.metrics.distribution.percentiles.all=0,0.5,0.75,0.95,0.99,1.0");

    private static final List<Row> ROWS = List.of(
            new Row("all", "`auto=all` and waits", "/items/7", List.of(), ALL, List.of()),
            new Row("percentiles", "The same, with JHipster's percentiles", "/items/7", PERCENTILES, ALL, List.of()),
            new Row("socket", "The same, and it waits on a socket", "/supplied/7", List.of(), ALL, List.of()),
            new Row(
                    "threads",
                    "`auto=all` and waits, on 200 request threads",
                    "/items/7",
                    List.of("server.tomcat.threads.min-spare=200"),
                    ALL,
                    List.of()),
            new Row(
                    "unsampled",
                    "`auto=all` and waits, with `sampling.enabled=false`",
                    "/items/7",
                    List.of(),
                    List.of("cputimed.auto=all", "cputimed.measure.waits=true", "cputimed.sampling.enabled=false"),
                    List.of()),
            new Row("no-waits", "`auto=all`", "/items/7", List.of(), List.of("cputimed.auto=all"), List.of()),
            new Row("requests", "`auto=requests`", "/items/7", List.of(), List.of("cputimed.auto=requests"), List.of()),
            new Row(
                    "timed",
                    "`@Timed` on the same beans",
                    "/items/7",
                    List.of(),
                    List.of(OFF, "management.observations.annotations.enabled=true"),
                    List.of()),
            new Row(
                    "hollow",
                    "Empty proxies and filters, and two readings",
                    "/items/7",
                    List.of(),
                    List.of(OFF),
                    List.of(Hollow.class)),
            new Row(
                    "callbacks",
                    "The same, with the other callbacks of `auto=all`, all empty",
                    "/items/7",
                    List.of(),
                    List.of(OFF),
                    List.of(Hollow.class, HollowCallbacks.class)),
            new Row("nothing", "Timing off on both sides", "/items/7", List.of(), List.of(OFF), List.of()));

    private record Row(
            String key, String title, String path, List<String> both, List<String> on, List<Class<?>> beans) {}

    private record Turn(double off, double on) {}

    private RequestCost() {}

    static void print(List<String> keys) {
        List<String> known = ROWS.stream().map(Row::key).toList();
        if (!known.containsAll(keys)) {
            throw new IllegalArgumentException("The rows are " + known + ", not " + keys);
        }
        Report.header("", "Request, µs", "Added, µs", "Added", "`ownCpu` over added");

        for (String key : keys.isEmpty() ? known : keys) {
            List<String> options = List.of(
                    "-Drounds=" + Report.ROUNDS, "-Dfile.encoding=UTF-8", "-cp", System.getProperty("java.class.path"));
            System.out.print(Child.runMain(Tools.java(), options, RequestCost.class, key));
        }
    }

    public static void main(String[] args) throws IOException {
        Row row = ROWS.stream()
                .filter(each -> each.key.equals(args[0]))
                .findFirst()
                .orElseThrow();
        try (ServerSocket supplier = startSupplier()) {
            List<String> both = Stream.concat(row.both.stream(), Stream.of("supplier.port=" + supplier.getLocalPort()))
                    .toList();
            try (ServedCopy off = new ServedCopy(
                            List.of(),
                            Stream.concat(both.stream(), Stream.of(OFF)).toList());
                    ServedCopy on = new ServedCopy(
                            row.beans,
                            Stream.concat(both.stream(), row.on.stream()).toList())) {
                measure(row, off, on);
            }
        }
    }

    private static void measure(Row row, ServedCopy off, ServedCopy on) throws IOException {
        for (int i = 0; i < WARM_UP_TURNS; i++) {
            off.send(row.path, TURN);
            on.send(row.path, TURN);
        }
        List<Turn> turns = new ArrayList<>();
        double ownBefore = on.ownNanos();
        for (int i = 0; i < TURNS; i++) {
            // Both turns lie between the readings, so that work which a copy puts off still counts for it.
            long offBefore = off.cpuNanos();
            long onBefore = on.cpuNanos();
            for (int turn = 0; turn < 4; turn++) {
                (Pairs.sideOf(turn) == 0 ? off : on).send(row.path, TURN);
            }
            turns.add(new Turn((off.cpuNanos() - offBefore) / 2e3 / TURN, (on.cpuNanos() - onBefore) / 2e3 / TURN));
        }
        double own = (on.ownNanos() - ownBefore) / 2e3 / TURN / TURNS;
        double base = Report.median(turns, Turn::off);
        double added = Report.median(turns, turn -> turn.on - turn.off);

        Report.row(
                row.title,
                Report.format("%.0f", base),
                Report.format("%.1f", added),
                Report.format("%+.1f%%", 100 * added / base),
                Double.isNaN(own) ? "" : Report.format("%.2f", own / added));
    }

    /** It answers each byte after a moment, on one thread for each of the two copies. */
    private static ServerSocket startSupplier() throws IOException {
        ServerSocket server = new ServerSocket(0, 2, InetAddress.getLoopbackAddress());
        for (int i = 0; i < 2; i++) {
            Thread thread = new Thread(() -> answer(server));
            thread.setDaemon(true);
            thread.start();
        }
        return server;
    }

    private static void answer(ServerSocket server) {
        try (Socket client = server.accept()) {
            while (client.getInputStream().read() >= 0) {
                LockSupport.parkNanos(100_000);
                client.getOutputStream().write(0);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
