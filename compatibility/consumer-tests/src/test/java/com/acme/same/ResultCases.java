package com.acme.same;

import com.acme.Server;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

final class ResultCases {
    private ResultCases() {}

    @Component
    static class Ready {
        private final CompletableFuture<String> closed = new CompletableFuture<>();

        public Mono<String> value() {
            return Mono.just("value");
        }

        public Mono<String> failure() {
            return Mono.error(new IOException("failed"));
        }

        public Mono<String> thread() {
            return Mono.fromCallable(Case::thread);
        }

        public Mono<String> later() {
            return Mono.delay(Duration.ofMillis(1)).thenReturn("later");
        }

        public Flux<Integer> values() {
            return Flux.range(0, 3);
        }

        public CompletableFuture<String> closeFuture() {
            return closed;
        }
    }

    @Component
    static class Publishers implements Case {
        @Override
        public Object observe(Server server) {
            Ready ready = server.bean(Ready.class);
            return List.of(
                    withoutBlocking(ready.value()),
                    withoutBlocking(ready.failure()),
                    withoutBlocking(ready.thread()),
                    withoutBlocking(ready.later()),
                    ready.thread().publishOn(Schedulers.single()).block(),
                    ready.values().collectList().block());
        }

        private static String withoutBlocking(Mono<String> mono) {
            return Mono.fromCallable(mono::block)
                    .subscribeOn(Schedulers.single())
                    .onErrorResume(failure -> Mono.just(failure.toString().replaceAll("\\d+", "n")))
                    .block();
        }
    }

    @Component
    static class SharedFuture implements Case {
        @Override
        public Object observe(Server server) {
            Ready ready = server.bean(Ready.class);
            long distinct =
                    Stream.generate(ready::closeFuture).limit(20_000).distinct().count();
            return List.of(distinct, ready.closeFuture().getNumberOfDependents() < 2_000);
        }
    }

    @RestController
    static class Asynchronous implements Case {
        @GetMapping("/thread")
        public Callable<String> thread() {
            return Case::thread;
        }

        @GetMapping("/broken")
        public String broken() {
            throw new IllegalStateException("broken");
        }

        @Override
        public Object observe(Server server) {
            return List.of(
                    server.http().get("/thread"),
                    server.http().send("GET", "/broken", "").statusCode());
        }
    }
}
