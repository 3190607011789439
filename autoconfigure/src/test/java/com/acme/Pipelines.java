package com.acme;

import io.github.cputimed.CpuTimed;
import java.util.function.Supplier;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A bean that returns whatever pipeline a test gives it. */
public class Pipelines {

    @CpuTimed("mono")
    public <T> Mono<T> mono(Supplier<Mono<T>> body) {
        return body.get();
    }

    @CpuTimed("flux")
    public <T> Flux<T> flux(Supplier<Flux<T>> body) {
        return body.get();
    }

    @CpuTimed("hot")
    public ConnectableFlux<Integer> hot() {
        return Flux.just(1).publish();
    }
}
