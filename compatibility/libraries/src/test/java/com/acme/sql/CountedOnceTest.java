package com.acme.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.acme.libraries.Started;
import com.jayway.jsonpath.JsonPath;
import io.github.cputimed.profile.CallTree;
import io.github.cputimed.profile.Profiler;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.launch.JobOperator;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.infrastructure.item.support.ListItemReader;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.jdbc.DataSourceBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Set-ups in which a statement could be counted twice, or be taken for a repeat. */
public class CountedOnceTest {
    private static volatile JdbcTemplate jdbc;

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Plain {}

    @Configuration(proxyBeanMethods = false)
    static class Layers {
        @Bean
        DataSource pool() {
            return DataSourceBuilder.create().url("jdbc:h2:mem:layers").build();
        }

        @Bean
        DataSource router(@Qualifier("pool") DataSource pool) {
            AbstractRoutingDataSource router = new AbstractRoutingDataSource() {
                @Override
                protected Object determineCurrentLookupKey() {
                    return "writer";
                }
            };
            router.setTargetDataSources(Map.of("writer", pool));
            return router;
        }

        @Bean
        @Primary
        DataSource lazy(@Qualifier("router") DataSource router) {
            return new LazyConnectionDataSourceProxy(router);
        }
    }

    /** The database calls this. */
    public static int lookUp() {
        return jdbc.queryForObject("select 1 from dual", Integer.class);
    }

    private static Started start(List<Class<?>> sources, String... properties) {
        Started app = Started.of(WebApplicationType.SERVLET, sources, properties);
        jdbc = app.context().getBean(JdbcTemplate.class);
        return app;
    }

    private static List<String> repeats(Started app) {
        return JsonPath.read(app.http().get("/actuator/cputimed"), "repeats[*].name");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cputimed.auto=sql jdbc.datasource-proxy.enabled=false",
                "cputimed.auto=observations jdbc.datasource-proxy.enabled=true"
            })
    void behindLayersAStatementAndItsConnectionCountOnceAndOneThatRunsInsideAnotherCountsToo(String properties) {
        try (Started app = start(List.of(Plain.class, Layers.class), properties.split(" "))) {
            jdbc.execute("create alias if not exists look_up for '" + CountedOnceTest.class.getName() + ".lookUp'");
            Profiler profiler = app.context().getBean(Profiler.class);

            CallTree plain = profiler.capture(
                    () -> profiler.run("two", () -> IntStream.range(0, 2).forEach(i -> lookUp())));
            CallTree nested = profiler.capture(() -> jdbc.queryForList("call look_up()"));

            assertThat(List.of(plain.calls("SELECT dual"), plain.calls("connection")))
                    .containsOnly(2L);
            assertThat(List.of(nested.calls("CALL look_up"), nested.calls("SELECT dual")))
                    .containsOnly(1L);
            assertThat(repeats(app)).isEmpty();
            assertThat(app.http().get("/actuator/cputimed/folded"))
                    .contains("CALL look_up;SELECT dual")
                    .doesNotContain("connection;");
        }
    }

    @Test
    void statementsThatOnlyLookAlikeAndFetchesFromASequenceAreNoRepeats() {
        try (Started app = start(List.of(Plain.class))) {
            jdbc.execute(
                    "create table wide(c1 int, c2 int, c3 int, c4 int, c5 int); create table narrow(c int); create sequence ids");
            app.context()
                    .getBean(Profiler.class)
                    .run(
                            "report",
                            () -> IntStream.rangeClosed(1, 5).forEach(i -> {
                                jdbc.execute("select \"C" + i + "\" from \"WIDE\"");
                                jdbc.execute("select next value for ids");
                                jdbc.execute("select \"C\" from \"NARROW\" where \"C\" = " + i);
                                jdbc.batchUpdate(
                                        "insert into narrow values (?)", List.of(new Object[] {1}, new Object[] {2}));
                            }));

            assertThat(repeats(app)).containsExactly("SELECT NARROW");
            assertThat(app.names()).contains("SELECT WIDE", "SELECT ids", "INSERT narrow");
        }
    }

    @Test
    void oneFamilyOfStatementsLeavesRoomForTheOthers() {
        try (Started app = start(
                List.of(Plain.class), "cputimed.limits.statements=100", "spring.batch.jdbc.initialize-schema=never")) {
            IntStream.range(0, 120)
                    .forEach(depth ->
                            jdbc.execute("select " + "abs(".repeat(depth) + 1 + ")".repeat(depth) + " from dual"));
            jdbc.execute("select 1 from information_schema.users");

            assertThat(app.names()).contains("SELECT information_schema.users", "other");
        }
    }

    @Test
    void batchJobsAndStepsHaveTheirNamesAndTheirBookkeepingIsNoRepeat() throws Exception {
        try (Started app = start(List.of(Plain.class, Invoices.class))) {
            app.context().getBean(JobOperator.class).start(app.context().getBean(Job.class), new JobParameters());

            assertThat(app.names()).contains("job invoices", "step price", "UPDATE BATCH_STEP_EXECUTION");
            assertThat(repeats(app)).isEmpty();
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Invoices {
        @Bean
        Step price(JobRepository jobs, PlatformTransactionManager transactions) {
            return new StepBuilder("price", jobs)
                    .<Integer, Integer>chunk(10)
                    .transactionManager(transactions)
                    .reader(new ListItemReader<>(IntStream.range(0, 100).boxed().toList()))
                    .writer(items -> {})
                    .build();
        }

        @Bean
        Job invoices(JobRepository jobs, Step price) {
            return new JobBuilder("invoices", jobs).start(price).build();
        }
    }

    @RestController
    static class Billing {
        final CountDownLatch done = new CountDownLatch(1);

        @GetMapping("/sync")
        void sync() throws SQLException, InterruptedException {
            try (Connection held = jdbc.getDataSource().getConnection()) {
                done.await();
            }
        }

        @GetMapping("/list")
        void list() {
            lookUp();
        }
    }

    @Test
    void aDryPoolLeadsTheDiagnosisWithItsHoldersWhoStayAmongTheSlowCalls() {
        try (Started app = start(
                List.of(Plain.class, Billing.class),
                "cputimed.slow.wall=500ms",
                "cputimed.limits.slow-calls=10",
                "spring.datasource.hikari.maximum-pool-size=2")) {
            Function<String, CompletableFuture<String>> send =
                    path -> CompletableFuture.supplyAsync(() -> app.http().get(path), task -> new Thread(task).start());
            List<CompletableFuture<String>> requests =
                    new ArrayList<>(Stream.of("/sync", "/sync").map(send).toList());
            await().until(() ->
                    JsonPath.<List<Object>>read(app.http().get("/actuator/cputimed/now"), "calls[*].connectionHeld")
                                    .size()
                            == 2);
            Collections.nCopies(120, "/list").forEach(path -> requests.add(send.apply(path)));

            await().untilAsserted(() -> assertThat(JsonPath.<List<String>>read(
                            app.http().get("/actuator/cputimed/diagnosis"), "findings[*].text"))
                    .first()
                    .asString()
                    .startsWith("120 calls wait for a database connection")
                    .contains("2 connections are held", "by GET /sync"));
            assertThat(JsonPath.<List<Integer>>read(app.http().get("/actuator/cputimed/now"), "groups[*].count"))
                    .containsExactly(2, 120);
            app.context().getBean(Billing.class).done.countDown();
            requests.forEach(CompletableFuture::join);
            assertThat(app.http().get("/actuator/cputimed/slow"))
                    .contains("GET /sync")
                    .doesNotContain("\"dropped\":0", "actuator");
        }
    }
}
