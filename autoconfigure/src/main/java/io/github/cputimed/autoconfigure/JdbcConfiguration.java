package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.jdbc.DataSourcePostProcessor;
import io.github.cputimed.autoconfigure.internal.auto.jdbc.JdbcTiming;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;

/** Times what goes through the application's data sources. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnAuto.Sql.class)
@ConditionalOnClass(name = "javax.sql.DataSource")
final class JdbcConfiguration {
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static JdbcTiming cpuTimedJdbc(AutoTimers cpuTimedAutoTimers, StatementTimers cpuTimedStatementTimers) {
        return new JdbcTiming(cpuTimedAutoTimers, cpuTimedStatementTimers);
    }

    @Bean
    static SmartInitializingSingleton cpuTimedPoolGauges(
            JdbcTiming cpuTimedJdbc, ConfigurableApplicationContext context) {
        return () -> cpuTimedJdbc.findGauges(context);
    }

    /** It is made before our other beans can be. */
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static DataSourcePostProcessor cpuTimedDataSources(ConfigurableApplicationContext context) {
        return new DataSourcePostProcessor(
                () -> context.getBean("cpuTimedJdbc", JdbcTiming.class),
                context.getClassLoader(),
                OnAuto.Sql.hasDatasourceMicrometer(context.getEnvironment()));
    }
}
