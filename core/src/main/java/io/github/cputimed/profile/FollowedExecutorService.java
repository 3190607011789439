package io.github.cputimed.profile;

import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.FollowedTask;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Ties each task to the call that submits it. Each method calls its namesake, so the real service's own ways hold. */
final class FollowedExecutorService implements ExecutorService {
    private final ExecutorService service;
    private final CallTracker tracker;

    FollowedExecutorService(ExecutorService service, CallTracker tracker) {
        this.service = service;
        this.tracker = tracker;
    }

    @Override
    public void execute(Runnable task) {
        service.execute(followed(task));
    }

    @Override
    public Future<?> submit(Runnable task) {
        return service.submit(followed(task));
    }

    @Override
    public <T> Future<T> submit(Runnable task, T result) {
        return service.submit(followed(task), result);
    }

    @Override
    public <T> Future<T> submit(Callable<T> task) {
        return service.submit(followed(task));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks) throws InterruptedException {
        return service.invokeAll(followed(tasks));
    }

    @Override
    public <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException {
        return service.invokeAll(followed(tasks), timeout, unit);
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks) throws InterruptedException, ExecutionException {
        return service.invokeAny(followed(tasks));
    }

    @Override
    public <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return service.invokeAny(followed(tasks), timeout, unit);
    }

    @Override
    public void shutdown() {
        service.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return service.shutdownNow();
    }

    @Override
    public boolean isShutdown() {
        return service.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return service.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return service.awaitTermination(timeout, unit);
    }

    private Runnable followed(Runnable task) {
        return FollowedTask.of(tracker, task, Objects.requireNonNull(task, "task"));
    }

    private <T> Callable<T> followed(Callable<T> task) {
        return FollowedTask.of(tracker, Objects.requireNonNull(task, "task"));
    }

    private <T> List<Callable<T>> followed(Collection<? extends Callable<T>> tasks) {
        return tasks.stream().<Callable<T>>map(this::followed).toList();
    }
}
