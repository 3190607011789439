package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.p6spy.engine.spy.P6DataSource;
import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.instrumentation.jdbc.datasource.JdbcTelemetry;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Other libraries wrap the pool too, either as a bean of their own or with a post-processor. */
class OtherWrappersTest {

    static class WrapperAsABean {
        @Bean
        DataSource pool() {
            return DataSourceBuilder.create().url("jdbc:h2:mem:wrapped").build();
        }

        @Bean
        @Primary
        DataSource wrapper(@Qualifier("pool") DataSource pool, UnaryOperator<DataSource> wrap) {
            return wrap.apply(pool);
        }
    }

    static Stream<Named<UnaryOperator<DataSource>>> wrappers() {
        return Stream.of(
                Named.of("p6spy", P6DataSource::new),
                Named.of(
                        "OpenTelemetry",
                        pool -> JdbcTelemetry.create(OpenTelemetry.noop()).wrap(pool)),
                Named.of(
                        "datasource-proxy",
                        pool -> ProxyDataSourceBuilder.create(pool).build()));
    }

    @ParameterizedTest
    @MethodSource("wrappers")
    void everythingCountsOnce(UnaryOperator<DataSource> wrap) {
        BeanPostProcessor postProcessor = new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return bean instanceof DataSource pool ? wrap.apply(pool) : bean;
            }
        };

        assertCountedOnce(Wired.RUNNER.withBean(BeanPostProcessor.class, () -> postProcessor));
        assertCountedOnce(
                Wired.RUNNER.withBean(UnaryOperator.class, () -> wrap).withUserConfiguration(WrapperAsABean.class));
    }

    private static void assertCountedOnce(ApplicationContextRunner runner) {
        runner.withPropertyValues("cputimed.auto=sql").run(context -> {
            DataSource source = context.getBean(DataSource.class);
            TransactionTemplate transaction = new TransactionTemplate(new JdbcTransactionManager(source));

            CallTree tree = context.getBean(Profiler.class)
                    .capture(() ->
                            transaction.execute(status -> new JdbcTemplate(source).queryForList("select 1 from dual")));

            assertThat(List.of(tree.calls("connection"), tree.calls("SELECT dual"), tree.calls("commit")))
                    .as(tree.toString())
                    .containsOnly(1L);
        });
    }
}
