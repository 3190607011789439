package com.acme.troubles;

import com.zaxxer.hikari.HikariDataSource;
import io.github.cputimed.testing.Burn;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import javax.sql.DataSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.jdbc.metadata.DataSourcePoolMetadataProvider;
import org.springframework.boot.jdbc.metadata.HikariDataSourcePoolMetadata;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Each route takes as long as its path says. */
@SpringBootConfiguration
@EnableAutoConfiguration
@EnableScheduling
@Import({Shop.Api.class, Shop.Partner.class, Shop.Inbox.class})
public class Shop {

    @Bean
    HikariDataSource pool(@Value("${database}") String url) {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl(url);
        pool.setMaximumPoolSize(4);
        return pool;
    }

    /** Boot has this bean wherever it has Spring's JDBC. */
    @Bean
    DataSourcePoolMetadataProvider gauges() {
        return source -> source instanceof HikariDataSource pool ? new HikariDataSourcePoolMetadata(pool) : null;
    }

    @Service
    public static class Partner {
        public void ask(int millis) {
            Burn.sleepMillis(millis);
        }
    }

    @Service
    public static class Inbox {
        private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();

        public void follow() throws InterruptedException {
            while (!messages.take().isEmpty()) {
                Burn.steps(1_000);
            }
        }

        @Scheduled(fixedDelay = 500)
        public void tidy() {
            Burn.sleepMillis(2_500);
        }
    }

    @RestController
    public static class Api {
        private final DataSource pool;
        private final Partner partner;
        private final Object stock = new Object();
        private final List<byte[]> remembered = new CopyOnWriteArrayList<>();

        Api(DataSource pool, Partner partner) {
            this.pool = pool;
            this.partner = partner;
        }

        @GetMapping("/order/{millis}")
        public void order(@PathVariable int millis) throws SQLException {
            try (Connection connection = pool.getConnection();
                    Statement statement = connection.createStatement()) {
                statement.execute("select 1");
                partner.ask(millis);
            }
        }

        @GetMapping("/find/{millis}")
        public void find(@PathVariable int millis) throws SQLException {
            order(0);
            Burn.sleepMillis(millis);
        }

        @GetMapping("/recount/{millis}")
        public void recount(@PathVariable int millis) {
            synchronized (stock) {
                partner.ask(millis);
            }
        }

        @GetMapping("/mail/{millis}")
        public void mail(@PathVariable int millis) {
            partner.ask(millis);
        }

        @GetMapping("/search/{millis}")
        public void search(@PathVariable int millis) {
            for (long end = System.nanoTime() + millis * 1_000_000L; end - System.nanoTime() > 0; ) {
                Burn.steps(10_000);
            }
        }

        @GetMapping("/remember/{kilobytes}")
        public int remember(@PathVariable int kilobytes) {
            remembered.add(new byte[1_000 * kilobytes]);
            return new byte[400_000].length;
        }
    }
}
