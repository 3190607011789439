package com.acme.sql;

import static com.acme.sql.Wired.RUNNER;
import static com.acme.sql.Wired.assertUnnoticed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.zaxxer.hikari.HikariDataSource;
import io.github.cputimed.profile.CallTree;
import io.github.cputimed.testing.Tools;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import javax.sql.DataSource;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import liquibase.integration.spring.SpringLiquibase;
import org.apache.commons.dbcp2.BasicDataSource;
import org.flywaydb.core.Flyway;
import org.h2.jdbc.JdbcConnection;
import org.h2.jdbc.JdbcPreparedStatement;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Each test does the same with and without {@code cputimed.auto=sql}, and must notice no difference. */
class UnnoticedTest {

    /** Boot has a gauge only for a pool that has started. */
    static class UsesItAtStartUp {
        UsesItAtStartUp(DataSource pool) throws SQLException {
            pool.getConnection().close();
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {HikariDataSource.class, org.apache.tomcat.jdbc.pool.DataSource.class, BasicDataSource.class})
    void aPoolAndItsConnectionsBehaveAsBefore(Class<? extends DataSource> type) {
        CallTree timed = assertUnnoticed(with(type), (context, noticed) -> {
            DataSource pool = context.getBean(type);
            try (Connection connection = pool.getConnection();
                    Connection other = pool.getConnection();
                    PreparedStatement statement = connection.prepareStatement("select 1 from dual");
                    ResultSet rows = statement.executeQuery()) {
                noticed.addAll(List.of(
                        pool.isWrapperFor(type),
                        connection.isWrapperFor(JdbcConnection.class),
                        connection.isWrapperFor(PGConnection.class),
                        connection.unwrap(JdbcConnection.class).getClass(),
                        statement.unwrap(JdbcPreparedStatement.class).getClass(),
                        statement.getConnection() == connection,
                        connection.getMetaData().getConnection() == connection,
                        new HashSet<>(List.of(connection, other, statement.getConnection())).size(),
                        connection.equals(other),
                        rows.getClass()));
                SQLException failure = catchThrowableOfType(SQLException.class, () -> {
                    try (Statement wrong = other.createStatement()) {
                        wrong.execute("select nothing from nowhere");
                    }
                });
                noticed.addAll(List.of(failure.getClass(), failure.getMessage(), failure.getSQLState()));
            }
        });

        assertThat(List.of(timed.calls("connection"), timed.calls("SELECT dual"), timed.calls("SELECT nowhere")))
                .containsExactly(2L, 1L, 1L);
    }

    @ParameterizedTest
    @ValueSource(
            classes = {HikariDataSource.class, org.apache.tomcat.jdbc.pool.DataSource.class, BasicDataSource.class})
    void bootBindsAPoolsPropertiesAndShowsItsMetricsAndHealth(Class<? extends DataSource> type) {
        assertUnnoticed(with(type).withBean(UsesItAtStartUp.class), (context, noticed) -> {
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            try (Connection held = context.getBean(DataSource.class).getConnection()) {
                assertThat(Stream.of("max", "active")
                                .map(gauge -> meters.get("jdbc.connections." + gauge)
                                        .gauge()
                                        .value()))
                        .containsExactly(7.0, 1.0);
            }
            noticed.add(context.getBean("dbHealthContributor", HealthIndicator.class)
                    .health());
            meters.getMeters().stream()
                    .map(meter -> meter.getId().getName())
                    .filter(name -> name.matches("(jdbc|hikaricp)\\..*"))
                    .sorted()
                    .forEach(noticed::add);
        });
    }

    @Test
    void hikariEvictsItsConnectionAndIsClosedAtShutdown() {
        List<HikariDataSource> pools = new ArrayList<>();

        assertUnnoticed(with(HikariDataSource.class), (context, noticed) -> {
            HikariDataSource pool = context.getBean(HikariDataSource.class);
            pools.add(pool);
            Connection connection = pool.getConnection();
            pool.evictConnection(connection);
            noticed.add(pool.getHikariPoolMXBean().getActiveConnections());
        });

        assertThat(pools).hasSize(2).allMatch(HikariDataSource::isClosed);
    }

    @Test
    void whoeverHasThePoolItselfJoinsATransactionThatWasBegunThroughItsProxy() {
        CallTree timed = assertUnnoticed(with(HikariDataSource.class), (context, noticed) -> {
            DataSource bean = context.getBean(DataSource.class);
            JdbcTemplate direct = new JdbcTemplate(bean.unwrap(HikariDataSource.class));
            direct.execute("create table notes(id int)");
            new TransactionTemplate(new JdbcTransactionManager(bean)).executeWithoutResult(status -> {
                direct.update("insert into notes values (1)");
                status.setRollbackOnly();
            });
            noticed.add(direct.queryForObject("select count(*) from notes", Integer.class));
        });

        assertThat(timed.calls("rollback")).isOne();
    }

    @Test
    void aLazyDataSourceStillTakesNoConnectionForAnEmptyTransaction() {
        CallTree timed = assertUnnoticed(
                RUNNER.withBean(
                        DataSource.class,
                        () -> new LazyConnectionDataSourceProxy(new DriverManagerDataSource("jdbc:h2:mem:"))),
                (context, noticed) -> {
                    DataSource lazy = context.getBean(LazyConnectionDataSourceProxy.class);
                    TransactionTemplate transaction = new TransactionTemplate(new JdbcTransactionManager(lazy));
                    transaction.executeWithoutResult(status -> {});
                    noticed.add(
                            transaction.execute(status -> new JdbcTemplate(lazy).queryForList("select 1 from dual")));
                });

        assertThat(List.of(timed.calls("SELECT dual"), timed.calls("commit"))).containsOnly(1L);
    }

    @Test
    void anXaDataSourceIsStillOne() {
        assertUnnoticed(RUNNER.withBean(JdbcDataSource.class, UnnoticedTest::h2), (context, noticed) -> {
            XAConnection connection = context.getBean(XADataSource.class).getXAConnection();
            noticed.add(connection.getXAResource().recover(XAResource.TMSTARTRSCAN).length);
            noticed.add(connection.getConnection().getClass());
            connection.close();
        });
    }

    @Test
    void flywayAndLiquibaseMigrate() {
        CallTree timed = assertUnnoticed(with(HikariDataSource.class), (context, noticed) -> {
            DataSource pool = context.getBean(DataSource.class);
            noticed.add(Flyway.configure()
                    .dataSource(pool)
                    .locations("migrations")
                    .load()
                    .migrate()
                    .migrationsExecuted);
            SpringLiquibase liquibase = new SpringLiquibase();
            liquibase.setAnalyticsEnabled(false);
            liquibase.setDataSource(pool);
            liquibase.setResourceLoader(new DefaultResourceLoader());
            liquibase.setChangeLog("classpath:migrations/changes.sql");
            liquibase.afterPropertiesSet();
            noticed.add(new JdbcTemplate(pool).queryForList("select id from pets"));
        });

        assertThat(timed.calls("INSERT pets")).isEqualTo(2);
    }

    @Test
    void postgresqlCopiesAndListens() {
        assertUnnoticed(
                RUNNER.withPropertyValues("spring.datasource.url=" + Tools.postgresql()), (context, noticed) -> {
                    try (Connection connection =
                                    context.getBean(DataSource.class).getConnection();
                            Statement statement = connection.createStatement()) {
                        PGConnection driver = connection.unwrap(PGConnection.class);
                        statement.execute("create temporary table copied(id int); listen news");
                        noticed.add(driver.getCopyAPI().copyIn("copy copied from stdin", new StringReader("1\n2\n")));
                        statement.execute("notify news, 'hello'");
                        noticed.add(driver.getNotifications(10_000)[0].getParameter());
                    }
                });
    }

    private static ApplicationContextRunner with(Class<?> pool) {
        return RUNNER.withPropertyValues(
                "spring.datasource.type=" + pool.getName(),
                "spring.datasource.hikari.maximum-pool-size=7",
                "spring.datasource.tomcat.max-active=7",
                "spring.datasource.tomcat.initial-size=1",
                "spring.datasource.tomcat.min-idle=1",
                "spring.datasource.dbcp2.max-total=7");
    }

    private static JdbcDataSource h2() {
        JdbcDataSource source = new JdbcDataSource();
        source.setUrl("jdbc:h2:mem:" + UUID.randomUUID());
        return source;
    }
}
