package io.github.cputimed.demo;

import io.github.cputimed.CpuTag;
import io.github.cputimed.CpuTimed;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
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

    Checkout(Catalog catalog, Stock stock, Wholesaler wholesaler, Receipts receipts, Executor fileWorkers) {
        this.catalog = catalog;
        this.stock = stock;
        this.wholesaler = wholesaler;
        this.receipts = receipts;
        this.fileWorkers = fileWorkers;
    }

    @CpuTimed
    public Order place(@CpuTag("tenant") String tenant, Catalog.Product product, int quantity) {
        stock.reserve(product.id(), quantity);
        long cents = (long) product.cents() * quantity + wholesaler.quoteShipping(quantity);
        CompletableFuture<String> receipt = CompletableFuture.supplyAsync(
                () -> receipts.archive(quantity + " x " + product.name() + " for " + cents), fileWorkers);
        catalog.addSale(product.id(), quantity);
        return new Order(product.name(), quantity, cents, receipt.join());
    }
}
