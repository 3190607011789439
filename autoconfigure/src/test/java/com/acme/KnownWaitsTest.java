package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.ForkedTests;
import io.github.cputimed.testing.OnEachJdk;
import io.github.cputimed.testing.Threads;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods that wait for one known reason, on the real clocks and counters. */
@EnabledOnOs(OS.LINUX)
class KnownWaitsTest {
    @ParameterizedTest
    @OnEachJdk
    void eachReasonIsTold(int release) {
        // On the default collector, whose pauses are among the reasons.
        ForkedTests.run(Tools.java(release), List.of("-XX:TieredStopAtLevel=1"), Reasons.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-XX:+UseZGC", "-XX:+UseShenandoahGC"})
    void anAllocationStallIsNoIo(String collector) {
        ForkedTests.run(Tools.newerJava(), List.of(collector, "-Xmx160m", "-XX:TieredStopAtLevel=1"), Stalls.class);
    }

    static class Stalls {
        @SuppressWarnings("unused") // Written so that the allocation cannot be optimised away.
        private static volatile Object kept;

        @Test
        void butASocketStillIs() {
            List<long[]> live =
                    Stream.generate(() -> new long[4]).limit(1_000_000).toList();
            Reasons.run(app -> {
                Map<String, Double> stalls = Map.of();
                for (int round = 0;
                        round < 50 && (round == 0 || app.wallMillis("allocate") - app.cpuMillis("allocate") <= 100);
                        round++) {
                    stalls = Reasons.measure(
                            app,
                            "allocate",
                            () -> {},
                            () -> IntStream.range(0, 100_000).forEach(i -> kept = new byte[2_000]));
                }
                double waited = app.wallMillis("allocate") - app.cpuMillis("allocate");
                assertThat(waited)
                        .as("milliseconds of stalls, without which this proves nothing")
                        .isGreaterThan(100);
                assertThat(stalls.getOrDefault("io", 0.0) * waited).isLessThan(50);
                try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                        Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
                    // The looks that confirm I/O can be 150 ms apart, so this takes many times as long.
                    for (int i = 0; i < 32; i++) {
                        app.bean(Profiler.class).run("socket", () -> Reasons.awaitSilence(socket));
                    }
                    assertThat(Reasons.shares(app, "socket").get("io")).isGreaterThan(0.8);
                }
            });
            assertThat(live).isNotEmpty();
        }
    }

    static class Reasons {
        private static final int CALLS = 8;
        private static final int MILLIS = 60;

        private final Object monitor = new Object();
        private final ReentrantLock lock = new ReentrantLock();

        /** Each reason's share of the waiting, which adds up to the time off the CPU. */
        private static Map<String, Double> shares(App app, String name) {
            Map<String, Double> seconds = new TreeMap<>();
            app.meters("cputimed.wait", name)
                    .counters()
                    .forEach(counter -> seconds.put(counter.getId().getTag("reason"), counter.count()));
            double all =
                    seconds.values().stream().mapToDouble(Double::doubleValue).sum();
            assertThat(all * 1e3).isCloseTo(app.wallMillis(name) - app.cpuMillis(name), withinPercentage(1));
            seconds.replaceAll((reason, time) -> time / all);
            System.out.println(name + " " + seconds);
            return seconds;
        }

        private static Map<String, Double> measure(App app, String name, Runnable prepare, Runnable call) {
            for (int i = 0; i < CALLS; i++) {
                prepare.run();
                app.bean(Profiler.class).run(name, call);
            }
            return shares(app, name);
        }

        private static void run(App.Body body) {
            App.run(App.onRealClocks(Worker.class).withPropertyValues("cputimed.measure.waits=true"), body);
        }

        /** Returns once another thread is inside the guard, where it stays for a while. */
        private static void occupy(Consumer<Runnable> guard) {
            CompletableFuture<Void> inside = new CompletableFuture<>();
            new Thread(() -> guard.accept(() -> {
                        inside.complete(null);
                        Burn.sleepMillis(MILLIS);
                    }))
                    .start();
            inside.join();
        }

        private void synchronised(Runnable work) {
            synchronized (monitor) {
                work.run();
            }
        }

        private void locked(Runnable work) {
            lock.lock();
            try {
                work.run();
            } finally {
                lock.unlock();
            }
        }

        private static void awaitSilence(Socket socket) {
            try {
                socket.setSoTimeout(MILLIS);
                assertThat(socket.getInputStream().read()).isNegative();
            } catch (java.net.SocketTimeoutException expected) {
                // Nobody writes to it.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Test
        void sleepMonitorLockSocketAndAMix() {
            Runnable nothing = () -> {};
            run(app -> {
                assertThat(measure(app, "sleep", nothing, () -> Burn.sleepMillis(MILLIS))
                                .get("parked"))
                        .isGreaterThan(0.8);
                assertThat(measure(app, "monitor", () -> occupy(this::synchronised), () -> synchronised(nothing))
                                .get("lock"))
                        .isGreaterThan(0.8);
                assertThat(measure(app, "lock", () -> occupy(this::locked), () -> locked(nothing))
                                .get("lock"))
                        .isGreaterThan(0.8);
                try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                        Socket socket = new Socket(server.getInetAddress(), server.getLocalPort())) {
                    assertThat(measure(app, "socket", () -> Burn.sleepMillis(30), () -> awaitSilence(socket))
                                    .get("io"))
                            .isGreaterThan(0.8);
                    Map<String, Double> mix = measure(app, "mix", () -> occupy(this::locked), () -> {
                        locked(nothing);
                        awaitSilence(socket);
                    });
                    assertThat(List.of(mix.get("lock"), mix.get("io"))).allMatch(share -> share > 0.4 && share < 0.6);
                }
            });
        }

        @Test
        void forcedCollections() {
            List<long[]> live =
                    Stream.generate(() -> new long[2]).limit(1_000_000).toList();
            run(app -> assertThat(measure(app, "gc", () -> {}, System::gc).get("gc"))
                    .isGreaterThan(0.8));
            assertThat(live).isNotEmpty();
        }

        @Test
        void aCrowdedMachineEvenWhereTheReadingItselfLosesTheProcessor() {
            run(app -> {
                Worker worker = app.bean(Worker.class);
                Threads.inParallel(
                        3 * Runtime.getRuntime().availableProcessors(),
                        thread -> IntStream.range(0, 600)
                                .forEach(i -> worker.outer(() -> worker.inner(() -> Burn.steps(200_000)))));

                System.out.println(
                        "caller " + app.wallMillis("outer") + " ms, its only child " + app.wallMillis("inner") + " ms");
                assertThat(shares(app, "outer").get("processor")).isGreaterThan(0.8);
                assertThat(app.view("process", "$..shortOfProcessors"))
                        .singleElement()
                        .asString()
                        .contains("short of processors");
            });
        }
    }
}
