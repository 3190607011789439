package com.acme;

import io.github.cputimed.profile.Profiler;
import io.github.cputimed.profile.Section;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;

/** Timed calls that do no work, for an application with a {@link Worker} and {@link Pipelines}. */
final class Calls {

    private Calls() {}

    static List<Runnable> ofEveryKind(App app) {
        Worker worker = app.bean(Worker.class);
        Pipelines pipelines = app.bean(Pipelines.class);
        Profiler profiler = app.bean(Profiler.class);
        Executor direct = profiler.wrap(Runnable::run);
        Runnable nothing = () -> {};
        Runnable nested = () -> worker.inner(nothing);
        Runnable handOver = () -> direct.execute(nothing);
        CompletableFuture<Integer> done = CompletableFuture.completedFuture(1);
        Supplier<CompletableFuture<Integer>> future = () -> done;
        Supplier<Flux<Integer>> values = () -> Flux.range(0, 2);
        Flux<Integer> restoring = Flux.range(0, 2).contextWrite(context -> context);
        Supplier<Flux<Integer>> withScopes = () -> restoring;
        return List.of(
                new Block(profiler),
                () -> worker.outer(nested),
                () -> profiler.run("lambda", nothing),
                () -> worker.outer(handOver),
                () -> worker.stage(future).join(),
                () -> pipelines.flux(values).subscribe(),
                () -> pipelines.flux(withScopes).subscribe());
    }

    /** A call to {@code close()} may overflow before its first statement. Then it is the application's to try again. */
    private static final class Block implements Runnable {
        private final Profiler profiler;
        private Section unclosed;

        Block(Profiler profiler) {
            this.profiler = profiler;
        }

        @Override
        public void run() {
            if (unclosed != null) {
                unclosed.close();
            }
            unclosed = profiler.section("block");
            try {
                unclosed.pause().close();
            } finally {
                unclosed.close();
                unclosed = null;
            }
        }
    }
}
