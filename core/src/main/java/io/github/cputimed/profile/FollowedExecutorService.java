package io.github.cputimed.profile;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** Ties each task to the call that submits it, and leaves the rest to the real service. */
final class FollowedExecutorService extends AbstractExecutorService {

    private final ExecutorService service;
    private final Executor following;

    FollowedExecutorService(ExecutorService service, Executor following) {
        this.service = service;
        this.following = following;
    }

    @Override
    public void execute(Runnable task) {
        following.execute(task);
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
}
