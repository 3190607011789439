package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.libraries.Started;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.testing.Tools;
import io.micrometer.core.instrument.MeterRegistry;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.ConnectionFactory;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;

class StatementsTest {
    @Entity(name = "Item")
    @Table(name = "items")
    public static class Item {
        @Id
        public long id;

        public long orderId;
    }

    public interface Items extends JpaRepository<Item, Long> {
        List<Item> findByOrderId(long order);
    }

    @RestController
    public static class Orders {
        private final Items items;
        private final JdbcTemplate jdbc;

        Orders(Items items, JdbcTemplate jdbc) {
            this.items = items;
            this.jdbc = jdbc;
        }

        @GetMapping("/orders/all")
        public long list() {
            return LongStream.range(0, 25)
                    .map(order -> items.findByOrderId(order).size())
                    .sum();
        }

        @GetMapping("/orders/fill")
        public void fill() {
            IntStream.range(0, 10)
                    .forEach(i -> jdbc.batchUpdate(
                            "insert into items (id, order_id) values (?, ?)",
                            List.of(new Object[] {2 * i, i}, new Object[] {2 * i + 1, i})));
        }

        @GetMapping("/orders/nap")
        public void nap() {
            jdbc.queryForList("select pg_sleep(0.4), 'secret' /* secret */, $$secret$$");
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableJpaRepositories(considerNestedRepositories = true)
    @Import(Orders.class)
    static class Application {}

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Reactive {}

    @Test
    void onPostgresqlStatementsAreCountedAsTheDatabaseCountsThemAndAnNPlusOneIsFound() {
        try (Started app = Started.of(
                WebApplicationType.SERVLET,
                List.of(Application.class),
                "spring.datasource.url=" + Tools.postgresql(),
                "spring.jpa.hibernate.ddl-auto=create-drop",
                "cputimed.auto=all",
                "cputimed.measure.waits=true",
                "cputimed.slow.wall=300ms")) {
            JdbcTemplate jdbc = app.context().getBean(JdbcTemplate.class);
            jdbc.execute("create extension if not exists pg_stat_statements");
            jdbc.execute("select pg_stat_statements_reset()");
            Stream.of("fill", "all", "all", "nap").forEach(path -> app.http().get("/orders/" + path));
            app.cpu("GET /orders/nap", "none", 1);

            String json = app.http().get("/actuator/cputimed");
            assertThat(JsonPath.<List<Integer>>read(json, "timers[?(@.name == 'SELECT items')].calls"))
                    .containsExactly(jdbc.queryForObject(
                            "select sum(calls) from pg_stat_statements where query like 'select %from items %'",
                            Integer.class))
                    .containsExactly(50);
            assertThat(JsonPath.<List<Double>>read(
                            json, "timers[?(@.statement == 'SELECT pg_sleep(?), ?, ?')].wait.io"))
                    .singleElement()
                    .satisfies(io -> assertThat(io).isGreaterThan(0.35));
            assertThat(JsonPath.<List<String>>read(json, "repeats[*].text"))
                    .singleElement()
                    .asString()
                    .startsWith("GET /orders/all runs SELECT items 25 times a request, from Orders.list, for ");
            assertThat(JsonPath.<List<Double>>read(json, "timers[?(@.name == 'connection')].wall.max"))
                    .singleElement()
                    .satisfies(wait -> assertThat(wait).isLessThan(0.4));
            assertThat(app.http().get("/actuator/cputimed/folded"))
                    .contains("Orders.list;Items.findByOrderId;SELECT items ")
                    .doesNotContain("result-set");
            String slow = app.http().get("/actuator/cputimed/slow");
            assertThat(JsonPath.<List<String>>read(slow, "calls[?(@.name == 'GET /orders/nap')].statements[*].name"))
                    .containsExactly("SELECT");
            assertThat(json + slow).doesNotContain("secret", "datasource-micrometer");
        }
    }

    @Test
    void anR2dbcStatementHasItsTimerAndTheLimitReportsWhatItFolds() {
        try (Started app = Started.of(
                WebApplicationType.NONE,
                List.of(Reactive.class),
                "spring.autoconfigure.exclude=",
                "spring.r2dbc.url=r2dbc:h2:mem:///statements",
                "cputimed.limits.statements=1")) {
            for (String sql : List.of("select 1 from dual", "select 2 from dual", "select 1, 2 from dual")) {
                Flux.usingWhen(
                                app.context().getBean(ConnectionFactory.class).create(),
                                connection -> Flux.from(
                                                connection.createStatement(sql).execute())
                                        .flatMap(result -> result.map(row -> "row")),
                                Connection::close)
                        .blockLast();
            }

            MeterRegistry meters = app.context().getBean(MeterRegistry.class);
            await().untilAsserted(() -> assertThat(
                            meters.find("cputimed.wall").tag("class", "sql").timers())
                    .extracting(timer -> timer.getId().getTag("name") + " " + timer.count())
                    .containsOnly("SELECT dual 2", "other 1"));
            assertThat(meters.get("cputimed.limit.folded")
                            .tag("limit", "statements")
                            .functionCounter()
                            .count())
                    .isOne();
        }
    }
}
