package io.github.cputimed.demo;

import java.math.BigInteger;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Trouble that the user can start, and that clears itself. */
@RestController
class Incidents {
    private static final int LONGEST_SECONDS = 300;

    private final ReentrantLock till = new ReentrantLock();
    private final ReentrantLock ledger = new ReentrantLock();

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

    /** This request and an auditor take two locks in opposite order. */
    @PostMapping("/incidents/deadlock")
    public String deadlock(@RequestParam(defaultValue = "30") int seconds) {
        int patience = checked(seconds);
        CountDownLatch bothHoldOne = new CountDownLatch(2);
        Thread auditor = new Thread(() -> takeBoth(ledger, till, bothHoldOne, patience), "auditor");
        auditor.setDaemon(true);
        auditor.start();
        takeBoth(till, ledger, bothHoldOne, patience);
        return "The deadlock has timed out.\n";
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
