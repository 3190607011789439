package com.acme.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.acme.Server;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.autoconfigure.internal.app.TimedApplication;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Tools;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.management.ManagementFactory;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** What an application shows in the middle of an incident. */
@ExtendWith(OutputCaptureExtension.class)
@TestMethodOrder(MethodOrderer.MethodName.class)
class NowTest {
    private static final String ENDPOINT = "/actuator/cputimed";
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static Server server;

    @SpringBootConfiguration
    @EnableAutoConfiguration
    @Import({Api.class, Reports.class})
    static class Application {}

    @Service
    static class Reports {
        private static final AtomicBoolean STOP = new AtomicBoolean();

        public long build() {
            long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            untilStopped(STOP);
            return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
        }
    }

    @RestController
    record Api(Reports reports) {
        @GetMapping("/report")
        String report() {
            return String.valueOf(reports.build() / 1e9);
        }

        @GetMapping("/stream")
        SseEmitter stream() {
            return new SseEmitter(4_000L);
        }
    }

    @BeforeAll
    static void start() {
        server = Server.open(
                WebApplicationType.SERVLET,
                Application.class,
                "cputimed.auto=all",
                "cputimed.slow.wall=1s",
                "cputimed.exclude=actuator");
    }

    @AfterAll
    static void stop() {
        Reports.STOP.set(true);
        server.close();
    }

    private static void untilStopped(AtomicBoolean stop) {
        for (int i = 0; i < 6_000 && !stop.get(); i++) {
            Burn.cpuMillis(20);
        }
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // As JsonPath's own.
    private static <T> T read(String view, String path) {
        return JsonPath.read(server.http().get(ENDPOINT + view), path);
    }

    private static double self(String name) {
        return server.bean(MeterRegistry.class)
                .get("cputimed.cpu.self")
                .tag("name", name)
                .counter()
                .count();
    }

    @Test
    void aRunawayIsBilledNamedAndReportedOnceWhileItRunsAndAnIdleStreamIsNot(CapturedOutput output) {
        CompletableFuture<?> stream = CompletableFuture.runAsync(
                () -> server.http().send("GET", "/stream", ""), task -> new Thread(task).start());
        CompletableFuture<String> request =
                CompletableFuture.supplyAsync(() -> server.http().get("/report"), task -> new Thread(task).start());
        MeterRegistry meters = server.bean(MeterRegistry.class);
        await().atMost(PATIENCE)
                .ignoreExceptions()
                .until(() -> self("Reports.build") > 1
                        && meters.get("cputimed.open.longest")
                                        .tag("name", "GET /report")
                                        .gauge()
                                        .value()
                                > 2);

        assertThat(server.figure("Reports.build", "calls")).isZero();
        assertThat(NowTest.<List<String>>read("/now", "calls[0].chain"))
                .containsExactly("GET /report", "Reports.build");
        assertThat(NowTest.<List<String>>read("/now", "calls[0].frames[*].method"))
                .contains("untilStopped");
        assertThat(NowTest.<Double>read("/now", "calls[0].cpu")).isGreaterThan(1);
        assertThat(NowTest.<List<Boolean>>read("/slow", "calls[?(@.name == 'GET /report')].open"))
                .containsExactly(true);

        Reports.STOP.set(true);
        double truth = Double.parseDouble(request.join());
        stream.join();
        await().until(() -> server.figure("GET /report", "calls") == 1);
        assertThat(self("Reports.build")).isCloseTo(truth, withinPercentage(1));
        assertThat(NowTest.<List<String>>read(
                        "/slow", "calls[?(@.name == 'GET /report' && @.open == false)].costliest"))
                .containsExactly("Reports.build");
        assertThat(server.http().get(ENDPOINT + "/slow"))
                .contains("untilStopped")
                .doesNotContain("\"name\":\"Reports.build\",\"class");
        assertThat(output.getAll().lines().filter(line -> line.matches(".*Slow call (GET /report|Reports).*")))
                .singleElement()
                .asString()
                .contains("still running", "untilStopped")
                .doesNotContain("n/a");
        assertThat(meters.find("cputimed.open.longest")
                        .tag("name", "GET /stream")
                        .gauges())
                .isEmpty();
    }

    @Test
    void aDeadlockOverAMonitorAndALockIsToldInWordsAndAWaiterNamesTheHolder() throws InterruptedException {
        Object monitor = new Object();
        ReentrantLock lock = new ReentrantLock();
        Phaser bothHoldOne = new Phaser(2);
        Profiler profiler = server.bean(Profiler.class);
        Thread payer = new Thread(
                () -> profiler.run("pay", () -> {
                    synchronized (monitor) {
                        bothHoldOne.arriveAndAwaitAdvance();
                        assertThatThrownBy(lock::lockInterruptibly).isInstanceOf(InterruptedException.class);
                    }
                }),
                "payer");
        Thread auditor = new Thread(
                () -> profiler.run("audit", () -> {
                    lock.lock();
                    try {
                        bothHoldOne.arriveAndAwaitAdvance();
                        synchronized (monitor) {
                            Burn.steps(1);
                        }
                    } finally {
                        lock.unlock();
                    }
                }),
                "auditor");
        payer.start();
        auditor.start();
        try {
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(NowTest.<List<String>>read("/now", "deadlocks[*].text"))
                            .singleElement()
                            .asString()
                            .contains("payer, in pay", "which auditor holds"));
            assertThat(NowTest.<List<String>>read("/now", "calls[?(@.name == 'audit')].lock.holderChain[*]"))
                    .containsExactly("pay");
        } finally {
            payer.interrupt();
            auditor.join();
        }
        assertThat(NowTest.<List<Object>>read("/now", "deadlocks")).isEmpty();
    }

    @Test
    void aBusyThreadThatNoTimerCoversLeadsToItsFrame() throws InterruptedException {
        AtomicBoolean stop = new AtomicBoolean();
        Thread indexer = new Thread(() -> untilStopped(stop), "indexer-1");
        indexer.start();
        try {
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(NowTest.<List<String>>read(
                                    "/now", "threads[?(@.thread == 'indexer-1')].frames[*].method"))
                            .contains("untilStopped"));
            await().atMost(PATIENCE)
                    .until(() -> server.http()
                            .get(ENDPOINT + "/inside?pool=indexer&seconds=1")
                            .contains("untilStopped"));
        } finally {
            stop.set(true);
            indexer.join();
        }
    }

    @Test
    void ofManyOpenCallsABoundedListSaysHowManyItLeftOut() throws InterruptedException {
        int calls = Tools.inMatrix() ? 10_000 : 700;
        CountDownLatch open = new CountDownLatch(calls);
        Profiler profiler = server.bean(Profiler.class);
        Runnable untilInterrupted = () -> {
            open.countDown();
            while (!Thread.interrupted()) {
                LockSupport.park();
            }
        };
        List<Thread> threads = Stream.generate(
                        () -> new Thread(null, () -> profiler.run("held", untilInterrupted), "held", 1 << 18))
                .limit(calls)
                .toList();
        threads.forEach(Thread::start);
        try {
            assertThat(open.await(2, TimeUnit.MINUTES)).isTrue();
            long before = System.nanoTime();
            String now = server.http().get(ENDPOINT + "/now");
            System.out.println(
                    "With " + calls + " open calls /now took " + (System.nanoTime() - before) / 1_000_000 + " ms");
            assertThat(JsonPath.<List<Object>>read(now, "calls")).hasSize(100);
            assertThat(JsonPath.<Integer>read(now, "omitted")).isBetween(calls - 100, calls - 99);
        } finally {
            // One at a time: thousands that end at once linger in the JVM, and can hold up its collections.
            for (Thread thread : threads) {
                thread.interrupt();
                thread.join();
            }
            server.bean(TimedApplication.class).engine().slowCalls().reset();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "?last=10s&ago=soon, ago",
        "/tree?ago=10s, last",
        "/process?last=1m&ago=14m, goes back",
        "/inside?pool=main&name=x, pool",
        "/inside?pool=main&seconds=0, seconds",
        "/changes?last=never, last"
    })
    void aBadParameterIsNamed(String view, String words) {
        HttpResponse<String> response = server.http().send("GET", ENDPOINT + view, "");

        assertThat(response.statusCode()).isEqualTo(400);
        assertThat(response.body()).contains(words);
    }
}
