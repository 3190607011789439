package io.github.cputimed.demo;

import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.ModelAndView;

@RestController
class ShopController {

    private final Catalog catalog;
    private final Checkout checkout;
    private final Passwords passwords;
    private final Reports reports;

    ShopController(Catalog catalog, Checkout checkout, Passwords passwords, Reports reports) {
        this.catalog = catalog;
        this.checkout = checkout;
        this.passwords = passwords;
        this.reports = reports;
    }

    @GetMapping("/products/{id}")
    Catalog.Product product(@PathVariable int id) {
        return catalog.find(id)
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND, "No product " + id));
    }

    @GetMapping("/")
    ModelAndView bestSellers() {
        return new ModelAndView("best-sellers", "sales", catalog.sales());
    }

    @GetMapping("/featured")
    List<Catalog.Product> featured() {
        return catalog.featured();
    }

    @GetMapping("/look-alikes")
    long lookAlikes() {
        return catalog.lookAlikes();
    }

    @PostMapping("/orders")
    Checkout.Order order(@RequestParam String tenant, @RequestParam int product, @RequestParam int quantity) {
        if (quantity < 1) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "The quantity must be at least 1");
        }
        return checkout.place(tenant, product(product), quantity);
    }

    @PostMapping("/passwords")
    String hash(@RequestParam String password) {
        return passwords.hash(password);
    }

    @GetMapping(path = "/report", produces = "application/gzip")
    byte[] report(@RequestParam String tenant) {
        return reports.build(tenant);
    }
}
