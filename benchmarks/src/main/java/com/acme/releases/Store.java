package com.acme.releases;

import com.zaxxer.hikari.HikariDataSource;
import io.github.cputimed.testing.Burn;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** System properties make its later releases: {@code statements} for each pet, and {@code more} steps in {@link Mapper#map}. */
@SpringBootConfiguration
@EnableAutoConfiguration
@Import({Store.Api.class, Store.Pets.class, Store.Mapper.class, Store.Search.class})
public class Store {
    public static final int STEPS = 100_000;

    private static final int STATEMENTS = Integer.getInteger("statements", 2);
    private static final int MORE = Integer.getInteger("more", 0);

    @Bean
    HikariDataSource pool() {
        HikariDataSource pool = new HikariDataSource();
        pool.setJdbcUrl("jdbc:h2:mem:store");
        return pool;
    }

    @Service
    public static class Pets {
        private final DataSource pool;

        Pets(DataSource pool) {
            this.pool = pool;
        }

        public void find() throws SQLException {
            try (Connection connection = pool.getConnection();
                    PreparedStatement statement =
                            connection.prepareStatement("select sum(x) from system_range(1, 100 + ?)")) {
                for (int i = 0; i < STATEMENTS; i++) {
                    statement.setInt(1, i);
                    statement.execute();
                }
            }
        }
    }

    @Service
    public static class Mapper {
        public void map() {
            Burn.steps(STEPS + MORE);
        }
    }

    @Service
    public static class Search {
        public List<String> find(int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> "item " + i * 7919 % count)
                    .sorted()
                    .limit(20)
                    .toList();
        }
    }

    @RestController
    public static class Api {
        private final Pets pets;
        private final Mapper mapper;
        private final Search search;

        Api(Pets pets, Mapper mapper, Search search) {
            this.pets = pets;
            this.mapper = mapper;
            this.search = search;
        }

        @GetMapping("/pets")
        public void pets() throws SQLException {
            pets.find();
        }

        @GetMapping("/orders")
        public List<String> orders() {
            mapper.map();
            return search.find(500);
        }

        @GetMapping("/search")
        public List<String> search() {
            return search.find(2_000);
        }

        @GetMapping("/help")
        public String help() {
            return "help";
        }
    }
}
