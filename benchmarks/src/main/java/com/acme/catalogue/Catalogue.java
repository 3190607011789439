package com.acme.catalogue;

import io.micrometer.core.annotation.Timed;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** A small JSON service: a request makes four bean calls, two of which compute. */
@EnableAutoConfiguration
@Import({Catalogue.Api.class, Catalogue.Pages.class, Catalogue.Prices.class})
public class Catalogue {
    public record Item(int id, String name, long price) {}

    @Service
    public static class Prices {
        @Timed
        public long of(int id) {
            long x = id | 1;
            for (int i = 0; i < 12_000; i++) {
                x ^= x << 13;
                x ^= x >>> 7;
                x ^= x << 17;
            }
            return x;
        }

        /** Waits for the answer, as a call to a database does. */
        @Timed
        public int ask(Socket supplier) throws IOException {
            supplier.getOutputStream().write(1);
            return supplier.getInputStream().read();
        }
    }

    @Service
    public static class Pages {
        private final Prices prices;

        Pages(Prices prices) {
            this.prices = prices;
        }

        @Timed
        public List<Item> from(int id) {
            return List.of(new Item(id, "pen", prices.of(id)), new Item(id + 1, "ink", prices.of(id + 1)));
        }
    }

    @RestController
    public static class Api {
        private final Pages pages;
        private final Prices prices;
        private final Socket supplier;

        Api(Pages pages, Prices prices, Environment environment) throws IOException {
            this.pages = pages;
            this.prices = prices;
            this.supplier = new Socket(
                    InetAddress.getLoopbackAddress(), environment.getRequiredProperty("supplier.port", Integer.class));
        }

        @Timed
        @GetMapping("/items/{id}")
        public List<Item> items(@PathVariable int id) {
            return pages.from(id);
        }

        @Timed
        @GetMapping("/supplied/{id}")
        public List<Item> supplied(@PathVariable int id) throws IOException {
            return pages.from(id + prices.ask(supplier));
        }
    }
}
