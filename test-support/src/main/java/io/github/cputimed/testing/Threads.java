package io.github.cputimed.testing;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Runs test code on other threads, and hands back its failures. */
public final class Threads {

    private Threads() {}

    public static void onAnother(Runnable work) {
        inParallel(1, index -> work.run());
    }

    /** Runs the work on this many new threads at once, and waits for them all. */
    public static void inParallel(int threads, IntConsumer work) {
        CompletableFuture.allOf(IntStream.range(0, threads)
                        .mapToObj(index ->
                                CompletableFuture.runAsync(() -> work.accept(index), task -> new Thread(task).start()))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    /** A new virtual thread for each task. It is found by name, as the tests are compiled for Java 17. */
    public static ExecutorService virtual() {
        try {
            return (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Virtual threads need Java 21 or later", e);
        }
    }
}
