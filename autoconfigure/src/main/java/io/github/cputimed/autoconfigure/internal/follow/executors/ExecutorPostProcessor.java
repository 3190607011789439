package io.github.cputimed.autoconfigure.internal.follow.executors;

import io.github.cputimed.autoconfigure.internal.notes.Notebook;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.tracking.FollowedTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;

/** Gives Spring's task executors a decorator that ties each task to its call, where that changes nothing for them. */
public final class ExecutorPostProcessor implements BeanPostProcessor, PriorityOrdered {
    private static final String REMEDY = " Profiler.wrap follows any executor on request.";

    private final Supplier<@Nullable CallTracker> tracker;
    private final Notebook notebook;

    /** The tracker is null while nothing is timed. */
    public ExecutorPostProcessor(Supplier<@Nullable CallTracker> tracker, Notebook notebook) {
        this.tracker = tracker;
        this.notebook = notebook;
    }

    /** Before anything can put a proxy around an executor and hide its fields. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /**
     * A scheduler is left alone: a repeating task is not the work of the call that happened to set it up. The executors
     * behind a scoped proxy come here themselves.
     */
    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        SpringExecutor executor =
                bean instanceof TaskScheduler || bean instanceof ScopedObject ? null : SpringExecutor.of(bean);
        if (executor == null) {
            return bean;
        }
        String subject = "The executor '" + beanName + "'";
        String obstacle = executor.obstacle();
        if (obstacle != null) {
            notebook.note(
                    subject,
                    "Its tasks do not count towards the calls that submit them, as " + obstacle + "." + REMEDY);
        } else if (!(executor.decorator() instanceof Following following && following.follower == this)) {
            executor.setter()
                    .accept(new Following(this, executor.decorator(), executor.handsTasksOn() ? subject : null));
        }
        return bean;
    }

    /** Code that is given such a task can do nothing with it that it could not do with a wrapper. */
    private static boolean isAnonymous(Runnable task) {
        Class<?> type = task.getClass();
        return task instanceof FollowedTask
                || type == FutureTask.class
                || type.getNestHost() == CompletableFuture.class
                || (type.isHidden() && type.getInterfaces().length == 1 && type.getInterfaces()[0] == Runnable.class);
    }

    /** @param wary the executor's subject, if it hands its tasks to code that may look at their class */
    private record Following(
            ExecutorPostProcessor follower,
            @Nullable TaskDecorator existing,
            @Nullable String wary) implements TaskDecorator {
        @Override
        public Runnable decorate(Runnable task) {
            Runnable decorated = existing == null ? task : existing.decorate(task);
            CallTracker tracker = follower.tracker.get();
            Runnable followed = tracker == null ? decorated : FollowedTask.of(tracker, task, decorated);
            if (followed == decorated || wary == null || isAnonymous(decorated)) {
                return followed;
            }
            follower.notebook.note(
                    wary,
                    "Tasks with a class of their own do not count towards the calls that submit them, as the executor"
                            + " behind it may depend on that class." + REMEDY);
            return decorated;
        }
    }
}
