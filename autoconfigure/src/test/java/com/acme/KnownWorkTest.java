package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.testing.Burn;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** 50 ms of real CPU time in each model, while a subscriber burns more downstream and other calls share the threads. */
class KnownWorkTest {

    private static final int CALLS = 4;

    /** What the calls' own work really took. A virtual machine that stalls makes a thread's clock overshoot. */
    private final LongAdder ownNanos = new LongAdder();

    private void own(long millis) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Burn.cpuMillis(millis);
        ownNanos.add(ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
    }

    private interface Model {
        Mono<?> call(App app, Executor pool, Scheduler loop);
    }

    @Test
    void future() {
        check("stage", (app, pool, loop) -> {
            CompletableFuture<Void> future =
                    app.bean(Worker.class).stage(() -> CompletableFuture.runAsync(() -> own(50), pool));
            return Mono.fromFuture(future.thenRun(() -> Burn.cpuMillis(30)));
        });
    }

    @Test
    void fanOut() {
        check(
                "outer",
                (app, pool, loop) -> Mono.fromRunnable(() -> app.bean(Worker.class)
                                .outer(() -> IntStream.range(0, 5)
                                        .mapToObj(i -> CompletableFuture.runAsync(() -> own(10), pool))
                                        .toList()
                                        .forEach(CompletableFuture::join)))
                        .subscribeOn(Schedulers.boundedElastic()));
    }

    @Test
    void monoWithAThreadHop() {
        check(
                "mono",
                (app, pool, loop) -> app.bean(Pipelines.class)
                        .mono(() -> Mono.just(1)
                                .doOnNext(value -> own(25))
                                .subscribeOn(Schedulers.boundedElastic())
                                .delayElement(Duration.ofMillis(20))
                                .publishOn(loop)
                                .doOnNext(value -> own(25))));
    }

    @Test
    void flux() {
        check(
                "flux",
                (app, pool, loop) -> app.bean(Pipelines.class)
                        .flux(() -> Flux.range(0, 5)
                                .delayElements(Duration.ofMillis(2), loop)
                                .doOnNext(value -> own(10)))
                        .doOnNext(value -> Burn.cpuMillis(10))
                        .then());
    }

    private void check(String name, Model model) {
        Scheduler loop = Schedulers.newSingle("loop");
        ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
        pool.setCorePoolSize(2);
        Hooks.enableAutomaticContextPropagation();
        try {
            App.run(App.onRealClocks(Worker.class, Pipelines.class).withBean(Executor.class, () -> pool), app -> {
                Mono<?> call = Mono.defer(() -> model.call(app, pool, loop)).doOnSuccess(value -> Burn.cpuMillis(30));
                Runnable other = () -> app.bean(Worker.class).inner(() -> Burn.cpuMillis(10));
                // The first call loads classes, which is CPU time that it really spends.
                call.block();
                double first = app.cpuMillis(name);
                ownNanos.reset();

                Flux.range(0, CALLS)
                        .flatMap(i -> Mono.when(
                                call,
                                Mono.fromRunnable(other).subscribeOn(loop),
                                Mono.fromFuture(CompletableFuture.runAsync(other, pool))))
                        .blockLast();

                double mean = (app.cpuMillis(name) - first) / CALLS;
                double truth = ownNanos.sum() / 1e6 / CALLS;
                System.out.printf("%s: %.2f ms of %.2f%n", name, mean, truth);
                assertThat(truth).isGreaterThanOrEqualTo(50);
                assertThat(app.calls(name)).isEqualTo(CALLS + 1);
                assertThat(mean).isCloseTo(truth, withinPercentage(10));
            });
        } finally {
            Hooks.disableAutomaticContextPropagation();
            loop.dispose();
        }
    }
}
