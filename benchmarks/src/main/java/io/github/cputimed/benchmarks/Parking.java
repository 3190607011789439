package io.github.cputimed.benchmarks;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;

/** What the agent adds to a park and resume: two virtual threads on one carrier hand a turn back and forth. */
@State(Scope.Benchmark)
public class Parking {

    private static final int TURNS = 2000;

    /** What the threads have to do with timing. */
    public enum Timing {
        NEVER,
        EARLIER,
        OPEN
    }

    @Param
    public Timing timing = Timing.NEVER;

    private final ExecutorService threads = Threads.virtual();
    private final Profiler profiler = Profiler.create();

    @Benchmark
    @OperationsPerInvocation(2 * TURNS)
    public void parkAndResume() {
        Semaphore ping = new Semaphore(1);
        Semaphore pong = new Semaphore(0);
        CompletableFuture.allOf(player(ping, pong), player(pong, ping)).join();
    }

    /** The JVM itself tells any agent of each mount. This one shows what that costs. */
    public static final class IdleAgent {

        private IdleAgent() {}

        public static void premain(String arguments) {}

        static String option() throws IOException {
            Manifest manifest = new Manifest();
            manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
            manifest.getMainAttributes().putValue("Premain-Class", IdleAgent.class.getName());
            Path jar = Files.createTempFile("idle-agent", ".jar");
            jar.toFile().deleteOnExit();
            new JarOutputStream(Files.newOutputStream(jar), manifest).close();
            return "-javaagent:" + jar;
        }
    }

    private record Row(String label, String option, Timing timing, List<Double> nanos) {

        Row(String label, String option, Timing timing) {
            this(label, option, timing, new ArrayList<>());
        }

        double median() {
            return Report.median(nanos, value -> value);
        }
    }

    static void print() throws RunnerException, IOException {
        if (Runtime.version().feature() < 21) {
            System.err.println("This benchmark parks virtual threads, so JAVA_HOME must name Java 21 or later.");
            System.exit(2);
        }
        List<Row> rows = List.of(
                new Row("No agent", "-Dagent=none", Timing.NEVER),
                new Row("An agent that does nothing", IdleAgent.option(), Timing.NEVER),
                new Row("Ours, a thread whose timed call has ended", Tools.agentOption(), Timing.EARLIER),
                new Row("Ours, a thread with an open call", Tools.agentOption(), Timing.OPEN));
        for (int round = 0; round < 2 * Report.ROUNDS; round++) {
            for (Row row : rows) {
                row.nanos.add(measure(row.option, row.timing));
            }
        }
        Report.header("Park and resume", "ns", "Ratio");
        rows.forEach(row -> Report.row(
                row.label,
                Report.format("%,.0f", row.median()),
                Report.format("%.2f", row.median() / rows.get(0).median())));
    }

    private static double measure(String option, Timing timing) throws RunnerException {
        return new Runner(OverheadTable.jmh(Parking.class, "parkAndResume")
                        .param("timing", timing.name())
                        .jvmArgsAppend(option, "-Djdk.virtualThreadScheduler.parallelism=1")
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }

    private CompletableFuture<Void> player(Semaphore mine, Semaphore theirs) {
        Runnable play = () -> {
            if (timing == Timing.EARLIER) {
                profiler.run("earlier", () -> {});
            }
            for (int i = 0; i < TURNS; i++) {
                mine.acquireUninterruptibly();
                theirs.release();
            }
        };
        return CompletableFuture.runAsync(timing == Timing.OPEN ? () -> profiler.run("play", play) : play, threads);
    }
}
