package io.github.cputimed.benchmarks;

import com.zaxxer.hikari.HikariDataSource;
import io.github.cputimed.bench.Bench;
import io.github.cputimed.bench.Candidate;
import io.github.cputimed.bench.Measurement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import net.ttddyy.dsproxy.support.ProxyDataSourceBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** What timing adds to a transaction of one statement, beside datasource-proxy with listeners that do nothing. */
final class StatementCost {
    private StatementCost() {}

    static class Pool {
        @Bean
        static HikariDataSource pool() {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl("jdbc:h2:mem:");
            pool.setAutoCommit(false);
            return pool;
        }
    }

    static void print() {
        try (HikariDataSource bare = Pool.pool();
                ConfigurableApplicationContext timed = Boot.with(Pool.class).run("--cputimed.auto=sql")) {
            DataSource listenedTo = ProxyDataSourceBuilder.create(bare)
                    .afterQuery((execution, queries) -> {})
                    .afterMethod(execution -> {})
                    .build();
            List<Measurement> results = Bench.budget(Duration.ofSeconds(5L * Report.ROUNDS))
                    .withWarmUp(Duration.ofSeconds(3))
                    .compare(
                            transaction("Bare", bare),
                            transaction("`cputimed.auto=sql`", timed.getBean(DataSource.class)),
                            transaction("datasource-proxy, with empty listeners", listenedTo));
            Report.header("", "A transaction, µs");
            results.forEach(result -> Report.row(
                    result.name(), Report.format("%.2f", result.wall().medianNanos() / 1e3)));
        }
    }

    private static Candidate transaction(String name, DataSource source) {
        Callable<Boolean> transaction = () -> {
            try (Connection connection = source.getConnection();
                    PreparedStatement statement = connection.prepareStatement("select 1 from dual where 1 = ?")) {
                statement.setInt(1, 1);
                boolean hasRows = statement.execute();
                connection.commit();
                return hasRows;
            }
        };
        return Candidate.of(name, transaction);
    }
}
