package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;

/** Short database calls. */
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
