package io.github.cputimed.autoconfigure.internal.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The user and system counters of a series, or of all the series that a filter has merged into one. Left at zero beside
 * calls, they would say that those took no user or system time. So they go from the registry until a call does.
 */
final class SplitCounters {
    private final MeterRegistry registry;
    private @Nullable Pair pair;
    private boolean used;

    record Pair(SecondsCounter user, SecondsCounter system) {}

    SplitCounters(MeterRegistry registry) {
        this.registry = registry;
    }

    synchronized void offer(Pair registered) {
        if (pair == null) {
            pair = registered;
        }
    }

    synchronized void add(long user, long system, Supplier<Pair> register) {
        if (pair == null) {
            pair = register.get();
        }
        used = true;
        pair.user.add(user);
        pair.system.add(system);
    }

    /** A step registry's count says nothing of earlier steps, so this keeps its own record of use. */
    synchronized void withdrawIfUnused() {
        if (!used && pair != null) {
            registry.remove(pair.user.registered());
            registry.remove(pair.system.registered());
            pair = null;
        }
    }
}
