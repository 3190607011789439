package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.jobs.TimingSchedulingConfigurer;
import io.github.cputimed.autoconfigure.internal.auto.jobs.UnobservedListeners;
import io.github.cputimed.autoconfigure.internal.auto.jobs.quartz.QuartzJobListener;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.observations.TimingObservationHandler;
import io.github.cputimed.autoconfigure.internal.auto.redis.RedisCommands;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextRefreshedEvent;

/** Times the jobs and commands that Spring does not observe where they happen, and says what else goes unobserved. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnAuto.Observations.class)
final class JobsConfiguration {
    @Bean
    TimingSchedulingConfigurer cpuTimedRegisteredTasks(AutoTimers cpuTimedAutoTimers) {
        return new TimingSchedulingConfigurer(cpuTimedAutoTimers);
    }

    /** Listeners are registered once all singletons are there. */
    @Bean
    ApplicationListener<ContextRefreshedEvent> cpuTimedListenersNote(AutoTimers cpuTimedAutoTimers) {
        return refreshed -> UnobservedListeners.note(refreshed.getApplicationContext(), cpuTimedAutoTimers.notebook());
    }

    @Bean
    @ConditionalOnClass(
            name = {
                "io.lettuce.core.event.command.CommandListener",
                "org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory"
            })
    static BeanPostProcessor cpuTimedRedisCommands(
            ObjectProvider<AutoTimers> cpuTimedAutoTimers,
            ObjectProvider<TimingObservationHandler> cpuTimedObservations) {
        return RedisCommands.forEachFactory(
                cpuTimedAutoTimers::getObject,
                () -> cpuTimedObservations.orderedStream().forEach(TimingObservationHandler::passOverLettuce));
    }

    @Bean
    @ConditionalOnClass(name = "org.quartz.Scheduler")
    static BeanPostProcessor cpuTimedQuartzJobs(ObjectProvider<AutoTimers> cpuTimedAutoTimers) {
        return QuartzJobListener.forEachScheduler(cpuTimedAutoTimers::getObject);
    }
}
