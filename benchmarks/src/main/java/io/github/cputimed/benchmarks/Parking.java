package io.github.cputimed.benchmarks;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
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

    @Param({"false", "true"})
    public boolean timed;

    private final ExecutorService threads = Threads.virtual();
    private final Profiler profiler = Profiler.create();

    @Benchmark
    @OperationsPerInvocation(2 * TURNS)
    public void parkAndResume() {
        Semaphore ping = new Semaphore(1);
        Semaphore pong = new Semaphore(0);
        CompletableFuture.allOf(player(ping, pong), player(pong, ping)).join();
    }

    static void print() throws RunnerException {
        String agent = Tools.agentOption();
        List<List<Double>> nanos = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int round = 0; round < 2 * Report.ROUNDS; round++) {
            nanos.get(0).add(measure("-Dagent=none", false));
            nanos.get(1).add(measure(agent, false));
            nanos.get(2).add(measure(agent, true));
        }
        Report.header("Park and resume", "ns", "Ratio");
        List<String> labels = List.of("No agent", "Agent, untimed thread", "Agent, timed thread");
        for (int i = 0; i < labels.size(); i++) {
            double median = Report.median(nanos.get(i), value -> value);
            Report.row(
                    labels.get(i),
                    Report.format("%,.0f", median),
                    Report.format("%.2f", median / Report.median(nanos.get(0), value -> value)));
        }
    }

    private static double measure(String option, boolean timed) throws RunnerException {
        return new Runner(OverheadTable.jmh(Parking.class, "parkAndResume")
                        .param("timed", String.valueOf(timed))
                        .jvmArgsAppend(option, "-Djdk.virtualThreadScheduler.parallelism=1")
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }

    private CompletableFuture<Void> player(Semaphore mine, Semaphore theirs) {
        Runnable play = () -> {
            for (int i = 0; i < TURNS; i++) {
                mine.acquireUninterruptibly();
                theirs.release();
            }
        };
        return CompletableFuture.runAsync(timed ? () -> profiler.run("play", play) : play, threads);
    }
}
