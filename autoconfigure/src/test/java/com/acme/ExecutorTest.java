package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.testing.Burn;
import io.github.cputimed.testing.Threads;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class ExecutorTest {

    private static final Executor NEW_THREAD = task -> new Thread(task).start();

    private static ApplicationContextRunner withPool() {
        return App.with(Worker.class).withBean(Executor.class, ThreadPoolTaskExecutor::new);
    }

    private static void fanOut(App app, Executor executor) {
        Worker worker = app.bean(Worker.class);
        worker.outer(() -> {
            App.compute(1);
            CompletableFuture.allOf(
                            CompletableFuture.runAsync(
                                    () -> {
                                        App.compute(10);
                                        App.CLOCKS.allocate(64);
                                    },
                                    executor),
                            CompletableFuture.runAsync(() -> worker.inner(() -> App.compute(100)), executor))
                    .join();
        });
    }

    private static void assertFanOut(App app) {
        assertThat(app.cpuMillis("outer")).isEqualTo(111);
        assertThat(app.count("cputimed.allocated", "outer")).isEqualTo(64);
        await().untilAsserted(() ->
                assertThat(app.text("folded", null)).isEqualTo("outer 11000000\nouter;inner 100000000\n"));
    }

    static Stream<Executor> springsExecutors() {
        return Stream.of(
                new ThreadPoolTaskExecutor(),
                new SimpleAsyncTaskExecutor(),
                new ConcurrentTaskExecutor(NEW_THREAD),
                new TaskExecutorAdapter(NEW_THREAD),
                new TaskExecutorAdapter(Runnable::run));
    }

    @ParameterizedTest(autoCloseArguments = false)
    @MethodSource("springsExecutors")
    void tasksCountOnceTowardsTheCallThatJoinsThemAndTheirTimedCallsAreItsChildren(Executor executor) {
        App.run(App.with(Worker.class).withBean(Executor.class, () -> executor), app -> {
            fanOut(app, executor);

            assertFanOut(app);
        });
    }

    @Test
    void anyOtherExecutorTakesOneLine() {
        App.run(App.with(Worker.class), app -> {
            ExecutorService service = app.bean(Profiler.class).wrap(Executors.newFixedThreadPool(2));
            fanOut(app, service);
            service.shutdown();

            assertThat(service.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            assertFanOut(app);
        });
    }

    @Test
    void theUsersDecoratorStillRunsAndSeesTheOriginalTask() {
        List<Object> seen = new CopyOnWriteArrayList<>();
        ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
        pool.setTaskDecorator(task -> () -> {
            seen.add(task);
            task.run();
        });
        App.run(App.with(Worker.class).withBean(Executor.class, () -> pool), app -> {
            fanOut(app, pool);

            assertThat(seen).hasSize(2).allMatch(CompletableFuture.AsynchronousCompletionTask.class::isInstance);
            assertFanOut(app);
        });
    }

    @Test
    void workThatOutlivesTheCallAddsOnlyToItsSelfCpu() {
        App.run(withPool(), app -> {
            CompletableFuture<Void> begun = new CompletableFuture<>();
            CompletableFuture<Void> callEnded = new CompletableFuture<>();
            app.bean(Worker.class).outer(() -> {
                app.bean(Executor.class).execute(() -> {
                    App.compute(10);
                    begun.complete(null);
                    callEnded.join();
                    App.compute(100);
                });
                begun.join();
            });
            callEnded.complete(null);

            await().untilAsserted(() -> assertThat(app.selfMillis("outer")).isEqualTo(110));
            assertThat(app.cpuMillis("outer")).isEqualTo(10);
            assertThat(app.calls("outer")).isEqualTo(1);
        });
    }

    @Test
    void aFuturesTaskCountsForItAndForTheTimedCallAroundIt() {
        App.run(withPool(), app -> {
            Worker worker = app.bean(Worker.class);
            CompletableFuture<Void> returned = new CompletableFuture<>();
            worker.outer(() -> {
                CompletableFuture<Void> future = worker.stage(() -> CompletableFuture.runAsync(
                        () -> {
                            returned.join();
                            App.compute(50);
                        },
                        app.bean(Executor.class)));
                returned.complete(null);
                future.join();
            });

            await().untilAsserted(() -> assertThat(app.cpuMillis("stage")).isEqualTo(50));
            assertThat(app.cpuMillis("outer")).isEqualTo(50);
            assertThat(app.selfMillis("outer")).isZero();
        });
    }

    @Test
    void theCallersCallbacksAreNotTheFuturesWork() {
        App.run(withPool(), app -> {
            CompletableFuture<Void> gate = new CompletableFuture<>();
            CompletableFuture<Void> future = app.bean(Worker.class)
                    .stage(() -> CompletableFuture.runAsync(
                            () -> {
                                gate.join();
                                App.compute(50);
                            },
                            app.bean(Executor.class)));
            CompletableFuture<Void> downstream = future.thenRun(() -> App.compute(1000));

            await().until(() -> future.getNumberOfDependents() == 3);
            gate.complete(null);
            await().until(downstream::isDone);

            assertThat(app.wallMillis("stage")).isEqualTo(50);
            assertThat(app.cpuMillis("stage")).isEqualTo(50);
            assertThat(app.selfMillis("stage")).isEqualTo(50);
        });
    }

    @Test
    void aFutureCompletedByAThreadThatIsNotFollowedSaysSo() {
        App.run(App.with(Worker.class), app -> {
            CompletableFuture<String> future = app.bean(Worker.class).stage(CompletableFuture<String>::new);
            Threads.onAnother(() -> future.complete("done"));

            assertThat(app.report("timers[*].notes[*]"))
                    .singleElement()
                    .asString()
                    .contains("Profiler.wrap");
        });
    }

    @Test
    void anExecutorThatOrdersItsTasksIsLeftAlone() {
        ThreadPoolTaskExecutor ordered = new ThreadPoolTaskExecutor() {
            @Override
            protected BlockingQueue<Runnable> createQueue(int capacity) {
                return new PriorityBlockingQueue<>();
            }
        };
        record Ranked(CountDownLatch done) implements Runnable, Comparable<Ranked> {
            @Override
            public void run() {
                done.countDown();
            }

            @Override
            public int compareTo(Ranked other) {
                return 0;
            }
        }
        App.run(App.with(Worker.class).withBean(Executor.class, () -> ordered), app -> {
            CountDownLatch done = new CountDownLatch(3);
            app.bean(Worker.class).outer(() -> IntStream.range(0, 3).forEach(i -> ordered.execute(new Ranked(done))));

            assertThat(done.await(1, TimeUnit.MINUTES)).isTrue();
        });
    }

    @Test
    void aTaskThatResubmitsItselfForEverLeavesTheHeapFlat() {
        // Spring's pool keeps a weak map of decorated tasks, whose size depends on when the collector last ran.
        ExecutorService pool = Executors.newSingleThreadExecutor();
        App.run(App.with(Worker.class).withBean(Executor.class, () -> new TaskExecutorAdapter(pool)), app -> {
            CompletableFuture<Long> growth = new CompletableFuture<>();
            long before = Burn.liveHeapBytes();
            new Object() {
                void step(int left) {
                    app.bean(Worker.class)
                            .outer(() -> app.bean(Executor.class).execute(() -> {
                                if (left > 0) {
                                    step(left - 1);
                                } else {
                                    growth.complete(Burn.liveHeapBytes() - before);
                                }
                            }));
                }
            }.step(100_000);

            assertThat(growth.get(2, TimeUnit.MINUTES)).isLessThan(2_000_000);
            assertThat(app.calls("outer")).isEqualTo(100_001);
        });
        pool.shutdown();
    }
}
