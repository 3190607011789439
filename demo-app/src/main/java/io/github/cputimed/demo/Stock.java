package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Service;
import org.springframework.web.bind.annotation.ResponseStatus;

/** One lock for the whole warehouse: a little CPU time, and much queueing. */
@Service
class Stock {

    private static final int MOST_PER_ORDER = 19;

    private final ReentrantLock lock = new ReentrantLock();
    private final int[] shelves = new Random(1).ints(40_000, 0, 1000).toArray();

    @ResponseStatus(HttpStatus.CONFLICT)
    static final class OutOfStockException extends RuntimeException {
        OutOfStockException(int product) {
            super("Not enough of product " + product);
        }
    }

    @CpuTimed
    public void reserve(int product, int quantity) {
        lock.lock();
        try {
            if (quantity > MOST_PER_ORDER) {
                throw new OutOfStockException(product);
            }
            // Finding the fullest shelf by sorting them all is the kind of thing that a profile turns up.
            int[] byFill = shelves.clone();
            Arrays.sort(byFill);
            shelves[product] = byFill[byFill.length - 1] - quantity;
        } finally {
            lock.unlock();
        }
    }
}
