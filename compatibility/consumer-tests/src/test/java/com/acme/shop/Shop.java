package com.acme.shop;

import io.github.cputimed.CpuTimed;
import io.github.cputimed.testing.Burn;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.config.MeterFilter;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.repository.CrudRepository;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;

/** An application as a user would write it. */
@SpringBootConfiguration
@EnableAutoConfiguration
@EnableJdbcRepositories(considerNestedRepositories = true)
@Import(Shop.Pricing.class)
class Shop {

    record Item(@Id Long id, String name) {}

    @CpuTimed
    interface Items extends CrudRepository<Item, Long> {
        @CpuTimed("search")
        List<Item> findByName(String name);
    }

    @Service
    static class Pricing {
        @CpuTimed
        public void quote() {
            Burn.cpuMillis(20);
        }

        @CpuTimed
        public void waitForSupplier() {
            Burn.sleepMillis(50);
        }

        @CpuTimed("denied")
        public void denied() {}

        @CpuTimed
        public int stockLevel() {
            return 7;
        }
    }

    @Bean
    SmartInitializingSingleton schema(JdbcTemplate jdbc) {
        return () -> jdbc.execute("create table item (id bigint auto_increment primary key, name varchar(20))");
    }

    @Bean
    MeterFilter deny() {
        return MeterFilter.deny(id -> "denied".equals(id.getTag("name")));
    }

    /** A binder that needs a timed bean, and calls it, is where an eager registry look-up would form a cycle. */
    @Bean
    MeterBinder stock(Pricing pricing) {
        int level = pricing.stockLevel();
        return registry -> registry.counter("stock").increment(level);
    }
}
