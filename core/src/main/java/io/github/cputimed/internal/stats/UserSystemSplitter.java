package io.github.cputimed.internal.stats;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Divides CPU time into user and system time by timer ticks. Most short calls see no tick, so their CPU time waits for
 * the next call that does. The two parts therefore only grow, and add up to the CPU time but for about one tick.
 */
public final class UserSystemSplitter {

    /** With fewer ticks than this in one measurement, their ratio says little. */
    private static final long ENOUGH_TICKS = 20_000_000;

    private final LongAdder waiting = new LongAdder();
    private long user;
    private long system;

    /** Nanoseconds of each kind. */
    public record Parts(long user, long system) {}

    /** Returns what this call adds to the two parts, or null if nothing. */
    public @Nullable Parts add(long cpu, long userTicks, long systemTicks) {
        waiting.add(cpu);
        return userTicks + systemTicks <= 0 ? null : divideWaiting(userTicks, systemTicks);
    }

    private synchronized Parts divideWaiting(long userTicks, long systemTicks) {
        long cpu = waiting.sum();
        waiting.add(-cpu);
        Parts parts = divide(cpu, userTicks, systemTicks);
        user += parts.user;
        system += parts.system;
        return parts;
    }

    /** Whether the ticks of one measurement alone can divide its CPU time: there are enough, or they are exact. */
    public static boolean isEnough(long cpu, long userTicks, long systemTicks) {
        return userTicks + systemTicks >= ENOUGH_TICKS || userTicks + systemTicks == cpu;
    }

    /** Divides CPU time in the ratio of the ticks. */
    public static Parts divide(long cpu, long userTicks, long systemTicks) {
        double share = Math.max(0, Math.min(1, (double) userTicks / (userTicks + systemTicks)));
        long user = Math.min(cpu, Math.round(cpu * share));
        return new Parts(user, cpu - user);
    }

    /** Null until a tick has been seen. */
    public synchronized @Nullable Parts totals() {
        return user + system == 0 ? null : new Parts(user, system);
    }

    /** Keeps what is waiting, which the meters are still owed. */
    public synchronized void reset() {
        user = 0;
        system = 0;
    }
}
