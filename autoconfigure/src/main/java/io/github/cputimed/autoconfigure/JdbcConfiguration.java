package io.github.cputimed.autoconfigure;

import io.github.cputimed.autoconfigure.internal.auto.jdbc.DataSourcePostProcessor;
import io.github.cputimed.autoconfigure.internal.auto.jdbc.JdbcTiming;
import io.github.cputimed.autoconfigure.internal.auto.names.AutoTimers;
import io.github.cputimed.autoconfigure.internal.auto.sql.StatementTimers;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.util.function.SingletonSupplier;

/** Times what goes through the application's data sources. */
@Configuration(proxyBeanMethods = false)
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(OnAuto.Sql.class)
@ConditionalOnClass(name = "javax.sql.DataSource")
final class JdbcConfiguration {
    /** It is made before our other beans can be. */
    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static DataSourcePostProcessor cpuTimedDataSources(ConfigurableApplicationContext context) {
        SingletonSupplier<JdbcTiming> timing = SingletonSupplier.of(() -> new JdbcTiming(
                context.getBean("cpuTimedAutoTimers", AutoTimers.class),
                context.getBean("cpuTimedStatementTimers", StatementTimers.class)));
        return new DataSourcePostProcessor(
                timing::obtain, context.getClassLoader(), OnAuto.Sql.hasDatasourceMicrometer(context.getEnvironment()));
    }
}
