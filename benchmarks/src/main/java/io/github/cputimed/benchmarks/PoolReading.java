package io.github.cputimed.benchmarks;

import io.github.cputimed.autoconfigure.internal.process.Pools;
import io.github.cputimed.bench.Bench;
import io.github.cputimed.bench.Candidate;
import io.github.cputimed.bench.Measurement;
import io.github.cputimed.internal.guard.Warnings;
import io.github.cputimed.internal.limits.Limits;
import io.github.cputimed.internal.settings.LimitSettings;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What it takes to read the CPU time of all threads, with 100 of them and with 1,000. */
final class PoolReading {

    private PoolReading() {}

    static void print() {
        Pools pools = new Pools(new Limits(LimitSettings.DEFAULT, new Warnings(Warnings::toSystemLogger)).pools);
        CompletableFuture<Void> end = new CompletableFuture<>();
        List<Double> micros = new ArrayList<>();
        for (int threads : new int[] {100, 1000}) {
            while (ManagementFactory.getThreadMXBean().getThreadCount() < threads) {
                Thread thread = new Thread(
                        end::join,
                        "worker-" + ManagementFactory.getThreadMXBean().getThreadCount());
                thread.setDaemon(true);
                thread.start();
            }
            Measurement reading = Bench.samples(31)
                    .withWarmUp(Duration.ofSeconds(3))
                    .measure(Candidate.of("pools", () -> {
                        pools.refresh();
                        return pools;
                    }));
            micros.add(reading.wall().medianNanos() / 1e3);
        }
        end.complete(null);
        Report.header("Threads", "100", "1,000", "Growth");
        Report.row(
                "Reading the pools, µs",
                Report.format("%,.0f", micros.get(0)),
                Report.format("%,.0f", micros.get(1)),
                Report.format("%.1f", micros.get(1) / micros.get(0)));
    }
}
