package io.github.cputimed.benchmarks;

import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Http;
import io.github.cputimed.testing.Tools;
import java.net.URI;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The demo under {@code wrk}, with timing off and on. Two JVMs of the same code can differ by more than the effect, so
 * several pairs of them are started, and within a pair they take short turns.
 */
final class Throughput {

    private static final int TURN_SECONDS = 2;
    private static final int TURNS_EACH = 8;

    private enum Load {
        /** The worst case: one timed call in a request that does next to nothing else. */
        LOOK_UP("Cheapest request, per second", "/products/7", 45, "-c8"),
        /** Orders wait for a supplier, so it takes more connections to keep the processors busy. */
        TRAFFIC("Own traffic, requests per second", "/", 15, "-c48 -s benchmarks/demo-traffic.lua");

        final String title;
        final String path;
        final int warmUpSeconds;
        final String options;

        Load(String title, String path, int warmUpSeconds, String options) {
            this.title = title;
            this.path = path;
            this.warmUpSeconds = warmUpSeconds;
            this.options = options;
        }
    }

    private Throughput() {}

    static void print() {
        List<Pairs> results =
                Stream.of(Load.values()).map(load -> new Pairs(load.title)).toList();
        for (int pair = 0; pair < 2 * Report.ROUNDS; pair++) {
            try (Child off = demo(false, false);
                    Child on = demo(true, false)) {
                List<String> servers = List.of(serverOf(off), serverOf(on));
                Iterator<Pairs> result = results.iterator();
                for (Load load : Load.values()) {
                    compare(load, servers, pair % 2, result.next());
                }
            }
        }
        Pairs.print(results);
    }

    /** One JVM whose timers are switched between turns. Both sides run the same compiled code, and keep the proxy. */
    static void printSwitched() {
        List<Pairs> results = new ArrayList<>();
        try (Child demo = demo(true, true)) {
            String server = serverOf(demo);
            Http http = new Http(URI.create(server).getPort());
            for (Load load : Load.values()) {
                Pairs result = new Pairs(load.title);
                switchTimers(http, true);
                rate(load, server, load.warmUpSeconds);
                for (int pair = 0; pair < 20 * Report.ROUNDS; pair++) {
                    double[] rates = new double[2];
                    for (int turn = 2 * pair; turn < 2 * pair + 2; turn++) {
                        switchTimers(http, Pairs.sideOf(turn) == 1);
                        rates[Pairs.sideOf(turn)] = rate(load, server, TURN_SECONDS);
                    }
                    result.add(rates[0], rates[1]);
                }
                results.add(result);
            }
        }
        Pairs.print(results);
    }

    private static void switchTimers(Http http, boolean on) {
        var response = http.send("POST", "/actuator/cputimed", "{\"enabled\": " + on + "}");
        if (response.statusCode() != 204) {
            throw new IllegalStateException("The timers were not switched: " + response);
        }
    }

    private static String serverOf(Child demo) {
        return demo.awaitOutput("(http://127\\.0\\.0\\.1:\\d+)/actuator");
    }

    private static void compare(Load load, List<String> servers, int first, Pairs result) {
        rate(load, servers.get(first), load.warmUpSeconds);
        rate(load, servers.get(1 - first), load.warmUpSeconds);
        double[] sums = new double[2];
        for (int turn = 0; turn < 2 * TURNS_EACH; turn++) {
            int side = first ^ Pairs.sideOf(turn);
            sums[side] += rate(load, servers.get(side), TURN_SECONDS);
        }
        result.add(sums[0] / TURNS_EACH, sums[1] / TURNS_EACH);
    }

    /** On the library's defaults, not the demo's extras. */
    private static Child demo(boolean timed, boolean switchable) {
        return Child.start(List.of(
                Tools.java(),
                "-Xms512m",
                "-Xmx512m",
                "-jar",
                "demo-app/target/demo-app.jar",
                "--server.port=0",
                "--demo.traffic=false",
                "--management.endpoint.cputimed.access=" + (switchable ? "unrestricted" : "read-only"),
                "--cputimed.enabled=" + timed,
                "--cputimed.histogram=false",
                "--cputimed.measure.user-system=false",
                "--cputimed.slow.wall="));
    }

    private static double rate(Load load, String server, int seconds) {
        List<Object> command = new ArrayList<>(List.of(Tools.onPath("wrk"), "-t1", "-d" + seconds + "s"));
        command.addAll(List.of(load.options.split(" ", -1)));
        command.add(server + load.path);
        String output = Child.run(command);
        Matcher rate = Pattern.compile("Requests/sec:\\s*([\\d.]+)").matcher(output);
        if (!rate.find() || output.contains("Non-2xx")) {
            throw new IllegalStateException("The load failed:\n" + output);
        }
        return Double.parseDouble(rate.group(1));
    }
}
