package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.libraries.Started;
import com.jayway.jsonpath.JsonPath;
import com.zaxxer.hikari.HikariDataSource;
import io.github.cputimed.profile.Profiler;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What the page says of connections and of repeats. */
public class ConnectionsTest {
    private static Started app;
    private static JdbcTemplate jdbc;

    static final class ClosedPool extends HikariDataSource {}

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {
        @Bean
        @Primary
        DataSource pool() {
            return DataSourceBuilder.create().url("jdbc:h2:mem:connections").build();
        }

        @Bean
        ClosedPool archive() {
            return new ClosedPool();
        }
    }

    @RestController
    static class Checkout {
        @GetMapping("/pay")
        void pay() throws SQLException, InterruptedException {
            try (Connection connection = jdbc.getDataSource().getConnection();
                    Statement statement = connection.createStatement()) {
                connection.setAutoCommit(false);
                statement.execute("call nap(100)");
                Thread.sleep(300);
                connection.commit();
            }
        }
    }

    /** The database calls this. */
    public static int nap(int millis) throws InterruptedException {
        Thread.sleep(millis);
        return millis;
    }

    @BeforeAll
    static void start() {
        app = Started.of(WebApplicationType.SERVLET, List.of(Application.class, Checkout.class));
        jdbc = app.context().getBean(JdbcTemplate.class);
        jdbc.execute("create alias nap for '" + ConnectionsTest.class.getName() + ".nap'; create table lines(id int)");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aRouteShowsHowLongItHeldConnectionsAndHowMuchOfThatNoStatementRan() {
        app.http().get("/pay");

        Map<String, Number> connections = await().until(
                        () -> JsonPath.<List<Map<String, Number>>>read(
                                app.http().get("/actuator/cputimed"), "timers[?(@.name == 'GET /pay')].connections"),
                        rows -> !rows.isEmpty())
                .get(0);
        double idle = connections.get("idle").doubleValue();
        assertThat(idle).isGreaterThanOrEqualTo(0.3);
        assertThat(connections.get("held").doubleValue() - idle).isGreaterThanOrEqualTo(0.1);
        assertThat(app.http().get("/actuator/cputimed/folded?metric=wall")).contains("GET /pay;commit ");
    }

    @Test
    void aDataSourceThatCannotBeWrappedIsPassedOverWithANote() {
        assertThat(app.context().getBean("archive")).isExactlyInstanceOf(ClosedPool.class);
        assertThat(app.http().get("/actuator/cputimed")).contains("The data source 'archive'", "It is not wrapped");
    }

    @Test
    void insertsAreToldToBatchAndPagingIsNoFinding() {
        Profiler profiler = app.context().getBean(Profiler.class);

        profiler.run(
                "import",
                () -> IntStream.range(0, 6).forEach(i -> jdbc.update("insert into lines values (nap(?))", 10)));
        profiler.run(
                "export",
                () -> IntStream.range(0, 6)
                        .forEach(page ->
                                jdbc.queryForList("select nap(10) from lines order by id limit ? offset ?", 1, page)));

        assertThat(JsonPath.<List<String>>read(
                        app.http().get("/actuator/cputimed/diagnosis"), "findings[?(@.kind == 'repeat')].text"))
                .singleElement()
                .asString()
                .contains("import runs INSERT lines 6 times", "Send them as one batch");
    }
}
