package com.acme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.profile.Profiler;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

/** Applications that time nothing until after they have started. */
class LateStartTest {

    @Test
    void anApplicationThatTimesNothingHasNoEngineAndNoMeters() {
        App.run(App.with().withBean(Executor.class, ThreadPoolTaskExecutor::new), app -> {
            assertThat(CompletableFuture.supplyAsync(() -> "ran", app.bean(Executor.class))
                            .join())
                    .isEqualTo("ran");

            assertThat(app.context().getBeanFactory().getSingletonNames()).contains("cpuTimedAdvisor");
            assertThat(app.hasEngine()).isFalse();
            assertThat(app.registry().getMeters()).isEmpty();
            assertThat(app.report("timers")).isEmpty();
        });
    }

    @Test
    void aProfilerFetchedLaterHasItsMetersAndFollowsEarlierExecutors() {
        App.run(App.with().withBean(Executor.class, ThreadPoolTaskExecutor::new), app -> {
            app.bean(Profiler.class)
                    .run(
                            "late",
                            () -> CompletableFuture.runAsync(() -> App.compute(4), app.bean(Executor.class))
                                    .join());

            assertThat(app.cpuMillis("late")).isEqualTo(4);
            assertThat(app.registry().find("cputimed.limit.folded").meters()).isNotEmpty();
        });
    }

    public static class Job implements Runnable {
        @Override
        @CpuTimed("job")
        public void run() {
            App.compute(2);
        }
    }

    static class SlowToCreate {
        final Phaser steps = new Phaser(2);

        /** Its declared type hides the annotation until the bean exists. */
        @Bean
        @Lazy
        Runnable job() {
            steps.arriveAndAwaitAdvance();
            steps.arriveAndAwaitAdvance();
            return new Job();
        }
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aReaderOfTheEndpointDoesNotDeadlockWithTheFirstTimedBean() {
        App.run(App.with(SlowToCreate.class), app -> {
            Phaser steps = app.bean(SlowToCreate.class).steps;
            Thread reader = new Thread(() -> app.report("timers"));
            CompletableFuture<Runnable> job = CompletableFuture.supplyAsync(
                    () -> app.context().getBean("job", Runnable.class), task -> new Thread(task).start());
            steps.arriveAndAwaitAdvance();
            reader.start();
            await().until(() -> reader.getState() != Thread.State.RUNNABLE);
            steps.arrive();

            job.get(20, TimeUnit.SECONDS).run();

            reader.join();
            assertThat(app.cpuMillis("job")).isEqualTo(2);
        });
    }
}
