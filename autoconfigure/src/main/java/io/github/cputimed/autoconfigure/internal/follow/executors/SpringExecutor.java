package io.github.cputimed.autoconfigure.internal.follow.executors;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.core.task.support.TaskExecutorAdapter;
import org.springframework.scheduling.concurrent.ConcurrentTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.util.ReflectionUtils;

/**
 * One of Spring's task executors, and what a decorator would change about it. With one set, an adapter no longer calls
 * its service's {@code submit}, and whatever lies behind gets a wrapper in place of each task.
 *
 * @param delegate the executor that runs the tasks, if there is another
 */
record SpringExecutor(
        Object bean,
        Consumer<TaskDecorator> setter,
        @Nullable Object delegate) {
    /** The methods by which a subclass sees a task after it was decorated. */
    private static final Set<String> HOOKS = Set.of(
            "createQueue",
            "initializeExecutor",
            "beforeExecute",
            "afterExecute",
            "doExecute",
            "newThread",
            "createThread");

    private static final Set<Class<?>> PLAIN_QUEUES = Set.of(
            LinkedBlockingQueue.class,
            LinkedBlockingDeque.class,
            ArrayBlockingQueue.class,
            SynchronousQueue.class,
            LinkedTransferQueue.class);

    /** What {@code newSingleThreadExecutor} and {@code newThreadPerTaskExecutor} give. Their {@code submit} only executes. */
    private static final Set<String> PLAIN_SERVICES = Set.of(
            "java.util.concurrent.Executors$FinalizableDelegatedExecutorService",
            "java.util.concurrent.Executors$AutoShutdownDelegatedExecutorService",
            "java.util.concurrent.ThreadPerTaskExecutor");

    /** Spring has a setter for it, but no getter. */
    private static final String DECORATOR = "taskDecorator";

    /** Null for any other bean. */
    static @Nullable SpringExecutor of(Object bean) {
        if (bean instanceof ThreadPoolTaskExecutor executor) {
            return new SpringExecutor(bean, executor::setTaskDecorator, poolOf(executor));
        }
        if (bean instanceof SimpleAsyncTaskExecutor executor) {
            return new SpringExecutor(bean, executor::setTaskDecorator, null);
        }
        if (bean instanceof ConcurrentTaskExecutor executor) {
            return new SpringExecutor(bean, executor::setTaskDecorator, executor.getConcurrentExecutor());
        }
        return bean instanceof TaskExecutorAdapter executor
                ? new SpringExecutor(bean, executor::setTaskDecorator, read(bean, "concurrentExecutor"))
                : null;
    }

    @Nullable
    TaskDecorator decorator() {
        return (TaskDecorator) read(bean, DECORATOR);
    }

    /** Why a decorator of ours could change what it does. */
    @Nullable
    String obstacle() {
        if (AopUtils.isAopProxy(bean) || ReflectionUtils.findField(bean.getClass(), DECORATOR) == null) {
            return "its TaskDecorator cannot be read";
        }
        for (Class<?> type = bean.getClass(); !isSprings(type); type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (HOOKS.contains(method.getName())) {
                    return "its own " + method.getName() + " may depend on their class";
                }
            }
        }
        if (delegate instanceof ThreadPoolExecutor pool
                && (pool.getClass() == ThreadPoolExecutor.class || isSprings(pool.getClass()))) {
            if (!PLAIN_QUEUES.contains(pool.getQueue().getClass())) {
                return "its queue may depend on their class";
            }
            return pool.getRejectedExecutionHandler().getClass().getNestHost() == ThreadPoolExecutor.class
                    ? null
                    : "its rejection handler may depend on their class";
        }
        return delegate instanceof ExecutorService
                        && !PLAIN_SERVICES.contains(delegate.getClass().getName())
                ? "that would bypass the submit method of its "
                        + delegate.getClass().getName()
                : null;
    }

    /** Whether its tasks go to code of which nothing is known. */
    boolean handsTasksOn() {
        return delegate != null && !(delegate instanceof ExecutorService);
    }

    private static boolean isSprings(Class<?> type) {
        return type.getName().startsWith("org.springframework.scheduling.")
                || type.getName().startsWith("org.springframework.core.");
    }

    private static @Nullable Object poolOf(ThreadPoolTaskExecutor executor) {
        try {
            return AopUtils.isAopProxy(executor) ? null : executor.getThreadPoolExecutor();
        } catch (IllegalStateException notInitialised) {
            return null;
        }
    }

    private static @Nullable Object read(Object executor, String name) {
        Field field = ReflectionUtils.findField(executor.getClass(), name);
        if (field == null) {
            return null;
        }
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, executor);
    }
}
