package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** The database calls. */
@Service
@CpuTimed
class Catalog {

    record Product(int id, String name, int cents) {}

    private final JdbcClient jdbc;

    Catalog(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    public Optional<Product> find(int id) {
        return jdbc.sql("select id, name, cents from product where id = ?")
                .param(id)
                .query(Product.class)
                .optional();
    }

    /** One query for the ids, and then one more for each: an N+1. */
    public List<Product> featured() {
        return jdbc.sql("select id from product order by sold desc limit 25").query(Integer.class).list().stream()
                .filter(Objects::nonNull)
                .flatMap(id -> find(id).stream())
                .toList();
    }

    /** A slow query, which compares every product with every other. */
    public long lookAlikes() {
        return jdbc.sql(
                        "select count(*) from product a join product b on abs(a.cents - b.cents) < 10 and a.id < b.id where a.id <= 150")
                .query(Long.class)
                .single();
    }

    public void addSale(int product, int quantity) {
        jdbc.sql("update product set sold = sold + ? where id = ?")
                .params(quantity, product)
                .update();
    }

    public List<Map<String, @Nullable Object>> sales() {
        return jdbc.sql("select id, name, cents, sold from product order by sold * cents desc")
                .query()
                .listOfRows();
    }
}
