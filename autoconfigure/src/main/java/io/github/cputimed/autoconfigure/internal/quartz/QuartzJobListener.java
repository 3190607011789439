package io.github.cputimed.autoconfigure.internal.quartz;

import io.github.cputimed.autoconfigure.internal.app.TimingRuntime;
import io.github.cputimed.autoconfigure.internal.auto.AutoTimers;
import io.github.cputimed.internal.calls.Call;
import io.github.cputimed.internal.series.Series;
import io.github.cputimed.internal.stack.Turn;
import io.github.cputimed.internal.timers.Outcome;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tracking.CallTracker;
import org.jspecify.annotations.Nullable;
import org.quartz.JobExecutionContext;
import org.quartz.JobExecutionException;
import org.quartz.JobListener;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.util.MethodInvoker;

/** Makes a call of each run of a Quartz job. Quartz tells its listeners on the thread that runs the job. */
public final class QuartzJobListener implements JobListener {
    private final AutoTimers timers;

    @SuppressWarnings("ThreadLocalUsage") // Applications in one JVM must not share their open calls.
    private final ThreadLocal<@Nullable Run> runs = new ThreadLocal<>();

    private record Run(
            CallTracker tracker, Call call, @Nullable Turn turn) {}

    private QuartzJobListener(AutoTimers timers) {
        this.timers = timers;
    }

    public static void listenToAll(ListableBeanFactory beans, AutoTimers timers) {
        beans.getBeansOfType(Scheduler.class, false, false).values().forEach(new QuartzJobListener(timers)::listenTo);
    }

    private void listenTo(Scheduler scheduler) {
        try {
            scheduler.getListenerManager().addJobListener(this);
        } catch (SchedulerException | RuntimeException remote) {
            timers.findings().note("Quartz", "A scheduler takes no listener, so its jobs are not timed: " + remote);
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
            // Another listener's failure can keep the end of a run from this one.
            take();
            TimerId id = idOf(context);
            Series series = timers.hasItsOwn(id) ? null : timers.series(id, null);
            Call call = series == null ? null : tracker.open(series, null, null);
            if (series != null && call != null) {
                runs.set(new Run(tracker, call, tracker.beginTurn(call, Turn.Kind.TASK)));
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
