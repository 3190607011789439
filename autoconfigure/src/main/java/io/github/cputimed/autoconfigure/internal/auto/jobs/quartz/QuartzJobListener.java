package io.github.cputimed.autoconfigure.internal.auto.jobs.quartz;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import io.github.cputimed.internal.writer.Turn;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.quartz.JobExecutionContext;
import org.quartz.JobExecutionException;
import org.quartz.JobKey;
import org.quartz.JobListener;
import org.quartz.ListenerManager;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.listeners.JobListenerSupport;
import org.quartz.listeners.SchedulerListenerSupport;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.SmartLifecycle;
import org.springframework.util.MethodInvoker;

/** Makes a call of each run of a Quartz job. Quartz tells its listeners on the thread that runs the job. */
public final class QuartzJobListener implements JobListener {
    private final AutoTimers timers;

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable Run> runs = new ThreadLocal<>();

    private record Run(
            CallTracker tracker, Call call, @Nullable Turn turn, JobExecutionContext context) {}

    private QuartzJobListener(AutoTimers timers) {
        this.timers = timers;
    }

    /** Finds each scheduler as it is created, which under lazy initialisation is late. */
    public static BeanPostProcessor forEachScheduler(Supplier<AutoTimers> timers) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                // Spring's factory starts its scheduler whether or not anybody asks for that.
                Object made = bean instanceof FactoryBean<?> factory && bean instanceof SmartLifecycle
                        ? schedulerOf(factory)
                        : bean;
                if (made instanceof Scheduler scheduler) {
                    new QuartzJobListener(timers.get()).listenTo(scheduler);
                }
                return bean;
            }
        };
    }

    private static @Nullable Object schedulerOf(FactoryBean<?> factory) {
        try {
            Class<?> type = factory.getObjectType();
            return type != null && Scheduler.class.isAssignableFrom(type) ? factory.getObject() : null;
        } catch (Exception notYet) {
            return null;
        }
    }

    /** A listener that throws keeps the rest from being told. So ours for the end goes first, and ours for the start last. */
    private void listenTo(Scheduler scheduler) {
        try {
            ListenerManager listeners = scheduler.getListenerManager();
            if (listeners.getJobListener(getName()) != null) {
                return;
            }
            List<JobListener> others = scheduler.isStarted() ? List.of() : listeners.getJobListeners();
            listeners.addJobListener(new Ending());
            for (JobListener other : others) {
                List<org.quartz.Matcher<JobKey>> jobs =
                        new ArrayList<>(listeners.getJobListenerMatchers(other.getName()));
                listeners.removeJobListener(other.getName());
                listeners.addJobListener(other, jobs);
            }
            listeners.addJobListener(this);
            listeners.addSchedulerListener(new OthersFailures());
        } catch (SchedulerException | RuntimeException remote) {
            timers.notebook().note("Quartz", "A scheduler takes no listener, so its jobs are not timed: " + remote);
        }
    }

    private final class Ending extends JobListenerSupport {
        @Override
        public String getName() {
            return "cputimed-end";
        }

        @Override
        public void jobWasExecuted(JobExecutionContext context, @Nullable JobExecutionException failure) {
            QuartzJobListener.this.jobWasExecuted(context, failure);
        }
    }

    /** Quartz reports a listener's failure on the job's thread. A job that has no run time then was never run. */
    private final class OthersFailures extends SchedulerListenerSupport {
        @Override
        public void schedulerError(String message, SchedulerException failure) {
            Run run = String.valueOf(message).startsWith("Unable to notify JobListener") ? take() : null;
            if (run != null && run.context.getJobRunTime() >= 0) {
                run.tracker.finish(run.call, Outcome.UNNAMED);
            }
        }
    }

    @Override
    public String getName() {
        return "cputimed";
    }

    @Override
    public void jobToBeExecuted(JobExecutionContext context) {
        TimingRuntime running = timers.running();
        if (running == null) {
            return;
        }
        CallTracker tracker = running.engine().tracker();
        try {
            take();
            TimerId id = idOf(context);
            Series series = timers.hasItsOwn(id) ? null : timers.series(id, null);
            timers.markAsJob(id);
            Call call = series == null ? null : tracker.open(series, null, null);
            if (series != null && call != null) {
                runs.set(new Run(tracker, call, tracker.beginTurn(call, Turn.Kind.TASK), context));
            }
        } catch (Throwable fault) {
            tracker.fault(fault);
        }
    }

    @Override
    public void jobExecutionVetoed(JobExecutionContext context) {}

    @Override
    public void jobWasExecuted(JobExecutionContext context, @Nullable JobExecutionException failure) {
        Run run = take();
        if (run != null) {
            Throwable cause = failure;
            // Quartz wraps what a job throws, twice.
            for (int i = 0; i < 2 && cause instanceof SchedulerException && cause.getCause() != null; i++) {
                cause = cause.getCause();
            }
            run.tracker.finish(run.call, Outcome.of(cause));
        }
    }

    private @Nullable Run take() {
        Run run = runs.get();
        runs.remove();
        if (run != null) {
            run.tracker.endTurn(run.turn);
        }
        return run;
    }

    /** Spring's job that calls a bean's method is named after that. */
    private static TimerId idOf(JobExecutionContext context) {
        return context.getMergedJobDataMap().get("methodInvoker") instanceof MethodInvoker invoker
                        && invoker.getTargetClass() != null
                ? AutoTimers.idOf(
                        invoker.getTargetClass(), invoker.getPreparedMethod().getName())
                : AutoTimers.idOf(context.getJobInstance().getClass(), "execute");
    }
}
