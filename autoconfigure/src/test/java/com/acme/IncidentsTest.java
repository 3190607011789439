package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.autoconfigure.CpuTimedAutoConfiguration;
import io.github.cputimed.autoconfigure.internal.process.Heap;
import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Child;
import io.github.cputimed.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;

@ExtendWith(OutputCaptureExtension.class)
class IncidentsTest {
    @TempDir
    Path folder;

    /** Troubles that last until they are stopped. */
    static final class Trouble implements AutoCloseable {
        private final List<Thread> threads = new ArrayList<>();
        private final Profiler profiler;
        private volatile boolean over;

        Trouble(Profiler profiler) {
            this.profiler = profiler;
        }

        void start(String kind) {
            switch (kind) {
                case "runaway" -> run("validate", this::backtrack);
                case "stuck" -> {
                    profiler.run("mail", () -> {});
                    run("mail", this::hang);
                }
                case "queue" -> {
                    ReentrantLock stock = new ReentrantLock();
                    run("recount", () -> holding(stock, this::hang));
                    await().until(stock::isLocked);
                    IntStream.range(0, 12).forEach(i -> run("reserve", () -> holding(stock, () -> {})));
                }
                case "deadlock" -> {
                    List<ReentrantLock> locks = List.of(new ReentrantLock(), new ReentrantLock());
                    Phaser bothHoldOne = new Phaser(2);
                    IntStream.range(0, 2)
                            .forEach(i -> run(
                                    "pay",
                                    () -> holding(locks.get(i), () -> {
                                        bothHoldOne.arriveAndAwaitAdvance();
                                        holding(locks.get(1 - i), () -> {});
                                    })));
                }
                default ->
                    run(null, () -> {
                        while (!over) {
                            profiler.run("hash", () -> Burn.steps(1_000_000));
                        }
                    });
            }
        }

        /** Its own frame lies below hundreds of the JDK's. */
        private void backtrack() {
            while (!over) {
                var unused = Pattern.compile("(a|b)*(a|b)*c")
                        .matcher("ab".repeat(150))
                        .matches();
            }
        }

        private void hang() {
            while (!over) {
                LockSupport.parkNanos(50_000_000);
            }
        }

        private static void holding(ReentrantLock lock, Runnable work) {
            try {
                lock.lockInterruptibly();
            } catch (InterruptedException stopped) {
                return;
            }
            try {
                work.run();
            } finally {
                lock.unlock();
            }
        }

        private void run(String timer, Runnable work) {
            Thread thread = new Thread(
                    null, timer == null ? work : () -> profiler.run(timer, work), "trouble-" + threads.size(), 1 << 23);
            threads.add(thread);
            thread.start();
        }

        @Override
        public void close() {
            over = true;
            threads.forEach(Thread::interrupt);
            await().until(() -> threads.stream().noneMatch(Thread::isAlive));
        }
    }

    /** Fills its heap, and then waits to be killed. */
    @Configuration(proxyBeanMethods = false)
    @ImportAutoConfiguration(CpuTimedAutoConfiguration.class)
    static class Leaking {
        static final List<byte[]> LEAK = new ArrayList<>();

        public static void main(String[] arguments) {
            new SpringApplicationBuilder(Leaking.class)
                    .web(WebApplicationType.NONE)
                    .run(arguments);
            do {
                IntStream.range(0, 200).forEach(i -> LEAK.add(new byte[10_000]));
                System.gc();
            } while (Heap.read().full() < 0.92);
            Burn.sleepMillis(120_000);
        }
    }

    private ApplicationContextRunner watched(Path directory) {
        return App.onRealClocks()
                .withPropertyValues(
                        "cputimed.incidents.directory=" + directory,
                        "cputimed.incidents.after=2s",
                        "spring.application.name=shop",
                        "db.password=hunter2");
    }

    private static String open(App app) {
        String id = (String) await().until(() -> app.view("incidents", "incidents[*].id"), ids -> !ids.isEmpty())
                .get(0);
        return new String((byte[]) app.endpoint().incident("incidents", id).getBody(), StandardCharsets.UTF_8);
    }

    private static String dataOf(String html) {
        return html.replaceFirst("(?s).*?id=\"cputimed-report\">(.*?)</script>.*", "$1");
    }

    @ParameterizedTest
    @CsvSource({
        "runaway, validate, Trouble.backtrack",
        "stuck, mail, Trouble.hang",
        "queue, recount, Trouble.hang",
        "deadlock, pay, Trouble.holding",
        "cpu, hash, Burn.steps"
    })
    void eachKindGivesOneReportAndOneLineThatNameTheCallAndItsLine(
            String kind, String timer, String frame, CapturedOutput log) {
        App.run(
                watched(folder)
                        .withPropertyValues("cputimed.incidents.cpu="
                                + (kind.equals("cpu")
                                        ? 0.1 / Runtime.getRuntime().availableProcessors()
                                        : 1)),
                app -> {
                    try (Trouble trouble = new Trouble(app.bean(Profiler.class))) {
                        trouble.start(kind);
                        String html = open(app);
                        Burn.sleepMillis(3_000);

                        String data = dataOf(html);
                        assertThat(JsonPath.<Integer>read(data, "format")).isOne();
                        assertThat(JsonPath.<String>read(data, "instance.application"))
                                .isEqualTo("shop");
                        assertThat(JsonPath.<String>read(data, "findings[0].text"))
                                .contains(timer, frame + ", line ");
                        assertThat(JsonPath.<String>read(data, "inside.name")).isEqualTo(timer);
                        assertThat(html).doesNotContain("hunter2");
                        assertThat(app.view("incidents", "incidents[*].kind")).containsExactly(kind);
                        assertThat(log.getAll().lines().filter(line -> line.contains("Incident (")))
                                .singleElement()
                                .asString()
                                .contains(frame, folder.toString());
                        assertThat(app.registry()
                                        .get("cputimed.incidents")
                                        .tag("kind", kind)
                                        .counter()
                                        .count())
                                .isOne();
                    }
                });
    }

    @Test
    void aFullHeapGetsAShortReportWhichTheNextProcessOpensAfterAKill() {
        List<Object> command = List.of(
                Tools.java(),
                "-Xmx200m",
                "-XX:+UseG1GC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Leaking.class.getName(),
                "--cputimed.incidents.directory=" + folder,
                "--cputimed.incidents.after=3s",
                "--cputimed.incidents.cpu=1",
                "--spring.application.name=shop");
        try (Child leaking = Child.start(command)) {
            leaking.awaitOutput("(Incident \\(heap\\): The heap is 9.*The report is)");
            assertThat(leaking.output()).doesNotContain("OutOfMemoryError");
            ProcessHandle.current()
                    .children()
                    .filter(child -> child.pid() == leaking.pid())
                    .forEach(ProcessHandle::destroyForcibly);
        }

        App.run(watched(folder), app -> {
            String data = dataOf(open(app));
            assertThat(JsonPath.<String>read(data, "findings[0].kind")).isEqualTo("heap");
            assertThat(JsonPath.<Boolean>read(data, "cut")).isTrue();
            assertThat(JsonPath.<Number>read(data, "instance.pid").longValue())
                    .isNotEqualTo(ProcessHandle.current().pid());
        });
    }

    @Test
    void aDirectoryThatCannotBeWrittenIsToldBeforeAnyIncidentAndForAsLongAsItLasts(CapturedOutput log)
            throws IOException {
        Path obstacle = Files.createFile(folder.resolve("file"));
        App.run(watched(obstacle.resolve("reports")), app -> {
            await().untilAsserted(() -> assertThat(log.getAll()).contains("Reports cannot be saved"));
            try (Trouble trouble = new Trouble(app.bean(Profiler.class))) {
                trouble.start("stuck");

                await().untilAsserted(() -> assertThat(log.getAll())
                        .containsPattern("Incident \\(stuck\\): mail .* No report could be saved"));
                assertThat(log.getAll()).containsOnlyOnce("cputimed.incidents.directory");
                assertThat(app.view("page", "$..saved.note").toString()).contains("Reports cannot be saved");
            }

            Files.delete(obstacle);

            await().untilAsserted(
                            () -> assertThat(app.view("incidents", "$..note")).isEmpty());
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"cpu=80", "cpu=0", "after=0s", "after=soon", "keep=0"})
    void aBadSettingStopsStartUpAndIsNamed(String setting) {
        watched(folder)
                .withPropertyValues("cputimed.incidents." + setting)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("cputimed.incidents." + setting.replaceFirst("=.*", "")));
    }
}
