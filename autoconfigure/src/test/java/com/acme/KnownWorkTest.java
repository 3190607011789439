package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.cputimed.testing.Burn;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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

    private interface Model {
        Mono<?> call(App app, Executor pool, Scheduler loop);
    }

    @Test
    void future() {
        check("stage", (app, pool, loop) -> {
            CompletableFuture<Void> future =
                    app.bean(Worker.class).stage(() -> CompletableFuture.runAsync(() -> Burn.cpuMillis(50), pool));
            return Mono.fromFuture(future.thenRun(() -> Burn.cpuMillis(30)));
        });
    }

    @Test
    void fanOut() {
        check(
                "outer",
                (app, pool, loop) -> Mono.fromRunnable(() -> app.bean(Worker.class)
                                .outer(() -> IntStream.range(0, 5)
                                        .mapToObj(i -> CompletableFuture.runAsync(() -> Burn.cpuMillis(10), pool))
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
                                .doOnNext(value -> Burn.cpuMillis(25))
                                .subscribeOn(Schedulers.boundedElastic())
                                .delayElement(Duration.ofMillis(20))
                                .publishOn(loop)
                                .doOnNext(value -> Burn.cpuMillis(25))));
    }

    @Test
    void flux() {
        check(
                "flux",
                (app, pool, loop) -> app.bean(Pipelines.class)
                        .flux(() -> Flux.range(0, 5)
                                .delayElements(Duration.ofMillis(2), loop)
                                .doOnNext(value -> Burn.cpuMillis(10)))
                        .doOnNext(value -> Burn.cpuMillis(10))
                        .then());
    }

    private static void check(String name, Model model) {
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

                Flux.range(0, CALLS)
                        .flatMap(i -> Mono.when(
                                call,
                                Mono.fromRunnable(other).subscribeOn(loop),
                                Mono.fromFuture(CompletableFuture.runAsync(other, pool))))
                        .blockLast();

                double mean = (app.cpuMillis(name) - first) / CALLS;
                System.out.printf("%s: %.2f ms%n", name, mean);
                assertThat(app.calls(name)).isEqualTo(CALLS + 1);
                assertThat(mean).isCloseTo(50, withinPercentage(10));
            });
        } finally {
            Hooks.disableAutomaticContextPropagation();
            loop.dispose();
        }
    }
}
