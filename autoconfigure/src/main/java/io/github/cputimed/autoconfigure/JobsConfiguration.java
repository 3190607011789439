package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.jobs.TimingSchedulingConfigurer;
import io.github.cputimed.autoconfigure.internal.auto.jobs.UnobservedListeners;
import io.github.cputimed.autoconfigure.internal.auto.jobs.quartz.QuartzJobListener;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextRefreshedEvent;

/** Times the jobs that Spring does not observe, and says what else goes unobserved. */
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
    @ConditionalOnClass(name = "javax.sql.DataSource")
    SmartInitializingSingleton cpuTimedStatementsNote(
            AutoTimers cpuTimedAutoTimers, ConfigurableApplicationContext context) {
        return () -> StatementTimers.noteIfUnobserved(context, cpuTimedAutoTimers.notebook());
    }

    @Bean
    @ConditionalOnClass(name = "org.quartz.Scheduler")
    static BeanPostProcessor cpuTimedQuartzJobs(ObjectProvider<AutoTimers> cpuTimedAutoTimers) {
        return QuartzJobListener.forEachScheduler(cpuTimedAutoTimers::getObject);
    }
}
