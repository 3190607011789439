package io.github.cputimed.autoconfigure.internal.auto.jobs;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.TimedCode;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.config.Task;
import org.springframework.scheduling.config.TaskSchedulerRouter;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Times the tasks that a {@link SchedulingConfigurer} registers. Spring observes only {@code @Scheduled} methods. */
public final class TimingSchedulingConfigurer
        implements SchedulingConfigurer, ApplicationListener<ApplicationStartedEvent> {
    private final AutoTimers timers;

    /** For each class, its lambdas in the order in which they were scheduled. */
    private final Map<Class<?>, List<Class<?>>> lambdas = new HashMap<>();

    private volatile Runnable afterStartUp = () -> {};

    public TimingSchedulingConfigurer(AutoTimers timers) {
        this.timers = timers;
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar registrar) {
        TaskScheduler scheduler = registrar.getScheduler();
        if (scheduler == null) {
            return;
        }
        TaskScheduler timing = new WrappingScheduler(scheduler, this::timed);
        registrar.setTaskScheduler(timing);
        if (!(scheduler instanceof TaskSchedulerRouter)) {
            // The application has set this one, and may expect to find it there.
            afterStartUp = () -> {
                if (registrar.getScheduler() == timing) {
                    registrar.setTaskScheduler(scheduler);
                }
            };
        }
    }

    @Override
    public void onApplicationEvent(ApplicationStartedEvent started) {
        afterStartUp.run();
    }

    private Runnable timed(Runnable task) {
        Class<?> type = ClassUtils.getUserClass(unwrap(task));
        return type.getName().startsWith("org.springframework.") ? task : new Timed(task, idOf(type), timers);
    }

    private synchronized TimerId idOf(Class<?> type) {
        if (!type.isHidden()) {
            return AutoTimers.idOf(type, "run");
        }
        List<Class<?>> known = lambdas.computeIfAbsent(type.getNestHost(), any -> new ArrayList<>());
        if (!known.contains(type)) {
            known.add(type);
        }
        // A lambda's class is named after the class that it is written in.
        String owner = type.getName().replaceFirst("\\$\\$Lambda.*", "");
        String method = "task" + (known.indexOf(type) + 1);
        return new TimerId(owner, method, owner.replaceFirst(".*[.$](?=\\D)", "") + "." + method);
    }

    /** Spring wraps each task to note its outcome, and has no getter for what is inside. */
    private static Object unwrap(Runnable task) {
        Field inner = task.getClass().getNestHost() == Task.class
                ? ReflectionUtils.findField(task.getClass(), "runnable")
                : null;
        if (inner == null) {
            return task;
        }
        ReflectionUtils.makeAccessible(inner);
        return ReflectionUtils.getField(inner, task) instanceof Runnable wrapped ? unwrap(wrapped) : task;
    }

    private record Timed(Runnable task, TimerId id, AutoTimers timers) implements SchedulingAwareRunnable {
        @Override
        public void run() {
            TimingRuntime running = timers.running();
            Series series = null;
            try {
                series = running == null || timers.hasItsOwn(id) ? null : timers.series(id, null);
                if (running != null) {
                    timers.markAsJob(id);
                }
            } catch (Throwable fault) {
                Objects.requireNonNull(running).engine().tracker().fault(fault);
            }
            if (running == null || series == null) {
                task.run();
            } else {
                running.engine().tracker().call(series, TimedCode.RUN, task, null);
            }
        }

        @Override
        public boolean isLongLived() {
            return task instanceof SchedulingAwareRunnable aware && aware.isLongLived();
        }

        @Override
        public @Nullable String getQualifier() {
            return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
        }

        @Override
        public String toString() {
            return task.toString();
        }
    }
}
