package io.github.cputimed.demo;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Service;

/** A call with callees of every kind, one on another thread, and a tag for the tenant. */
@Service
class Checkout {

    record Order(String product, int quantity, long cents, String receipt) {}

    private final Catalog catalog;
    private final Stock stock;
    private final Wholesaler wholesaler;
    private final Receipts receipts;
    private final Executor fileWorkers;
    private final boolean checksThePriceAgain;

    Checkout(
            Catalog catalog,
            Stock stock,
            Wholesaler wholesaler,
            Receipts receipts,
            Executor fileWorkers,
            @Value("${demo.release}") String release) {
        this.catalog = catalog;
        this.stock = stock;
        this.wholesaler = wholesaler;
        this.receipts = receipts;
        this.fileWorkers = fileWorkers;
        this.checksThePriceAgain = !release.equals("1.0");
    }

    @CpuTimed
    public Order place(@CpuTag("tenant") String tenant, Catalog.Product product, int quantity) {
        stock.reserve(product.id(), quantity);
        // Each later release runs one more statement, for the comparison to find.
        int price =
                checksThePriceAgain ? catalog.find(product.id()).orElse(product).cents() : product.cents();
        long cents = (long) price * quantity + wholesaler.quoteShipping(quantity);
        CompletableFuture<String> receipt = CompletableFuture.supplyAsync(
                () -> receipts.archive(quantity + " x " + product.name() + " for " + cents), fileWorkers);
        catalog.addSale(product.id(), quantity);
        return new Order(product.name(), quantity, cents, receipt.join());
    }
}
