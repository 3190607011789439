package com.acme.auto;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.clock.CpuClock;
import io.github.cputimed.testing.Burn;
import org.springframework.stereotype.Service;

/** Work of known CPU time in a filter, a bean and the JSON of a response. */
final class Known {
    static final int FILTER = 30;
    static final int BEAN = 50;
    static final int JSON = 20;

    private Known() {}

    /** By the raw clock, which the agent gives a virtual thread too. */
    static void burn(int millis) {
        CpuClock clock = Clocks.system().thread();
        for (long end = clock.cpuNanos() + millis * 1_000_000L; clock.cpuNanos() < end; ) {
            Burn.steps(20_000);
        }
    }

    @Service
    static class Pricing {
        public Quote quote() {
            burn(BEAN);
            return new Quote();
        }
    }

    public static class Quote {
        public int getCents() {
            burn(JSON);
            return 42;
        }
    }
}
