package io.github.cputimed.demo;

import io.github.cputimed.CpuTimed;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.stereotype.Service;

/** A slow supplier: wall time with next to no CPU time. */
@Service
class Wholesaler {

    @CpuTimed
    public int quoteShipping(int quantity) {
        try {
            Thread.sleep(
                    ThreadLocalRandom.current().nextInt(50) == 0
                            ? 400
                            : ThreadLocalRandom.current().nextInt(30, 90));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while waiting for the supplier", e);
        }
        return 300 + 50 * quantity;
    }
}
