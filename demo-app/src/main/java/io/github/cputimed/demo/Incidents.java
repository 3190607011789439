package io.github.cputimed.demo;

import com.zaxxer.hikari.HikariDataSource;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Trouble that the user can start, and that clears itself. */
@RestController
class Incidents {
    private static final int LONGEST_SECONDS = 300;

    private static final int WAITING_CUSTOMERS = 30;

    private final DataSource database;
    private final Catalog catalog;
    private final ReentrantLock till = new ReentrantLock();
    private final ReentrantLock ledger = new ReentrantLock();

    Incidents(DataSource database, Catalog catalog) {
        this.database = database;
        this.catalog = catalog;
    }

    /** One request that spins. */
    @PostMapping("/incidents/runaway")
    public String runaway(@RequestParam(defaultValue = "30") int seconds) {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(checked(seconds));
        BigInteger prime = BigInteger.TWO;
        while (System.nanoTime() - end < 0) {
            prime = prime.nextProbablePrime();
        }
        return "Gave up at the prime " + prime + ".\n";
    }

    /** A cashier and an auditor take two locks in opposite order. They are platform threads, whose locks the JVM tells. */
    @PostMapping("/incidents/deadlock")
    public String deadlock(@RequestParam(defaultValue = "30") int seconds) throws InterruptedException {
        int patience = checked(seconds);
        CountDownLatch bothHoldOne = new CountDownLatch(2);
        start("auditor", () -> takeBoth(ledger, till, bothHoldOne, patience));
        start("cashier", () -> takeBoth(till, ledger, bothHoldOne, patience)).join();
        return "The deadlock has timed out.\n";
    }

    /** A stocktaking takes every connection and then waits for someone, while customers queue for one. */
    @PostMapping("/incidents/pool")
    public String pool(@RequestParam(defaultValue = "25") int seconds) throws SQLException, InterruptedException {
        int patience = checked(seconds);
        List<Connection> held = new ArrayList<>();
        try {
            for (int size = database.unwrap(HikariDataSource.class).getMaximumPoolSize(); held.size() < size; ) {
                held.add(database.getConnection());
            }
            IntStream.rangeClosed(1, WAITING_CUSTOMERS)
                    .forEach(product -> start("customer-" + product, () -> catalog.find(product)));
            TimeUnit.SECONDS.sleep(patience);
        } finally {
            for (Connection connection : held) {
                connection.close();
            }
        }
        return "The stocktaking is over.\n";
    }

    private static Thread start(String name, Runnable work) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    private static void takeBoth(ReentrantLock first, ReentrantLock second, CountDownLatch bothHoldOne, int seconds) {
        first.lock();
        try {
            bothHoldOne.countDown();
            if (bothHoldOne.await(seconds, TimeUnit.SECONDS) && second.tryLock(seconds, TimeUnit.SECONDS)) {
                second.unlock();
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        } finally {
            first.unlock();
        }
    }

    private static int checked(int seconds) {
        if (seconds < 1 || seconds > LONGEST_SECONDS) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, "The seconds must be from 1 to " + LONGEST_SECONDS);
        }
        return seconds;
    }
}
