package io.github.cputimed.clock;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * Clocks that move only when told to, so that a test can assert exact times.
 *
 * <pre>{@code
 * var clocks = new ManualClocks();
 * var timer = CpuTimer.ofThread(clocks);
 * clocks.compute(Duration.ofMillis(30));
 * clocks.idle(Duration.ofMillis(70)); // 100 ms wall, 30 ms CPU
 * }</pre>
 *
 * <p>All threads share the wall clock. CPU time and allocation go to the calling thread and to the process.
 */
public final class ManualClocks implements Clocks {

    private final AtomicLong wall = new AtomicLong();
    private final Account process = new Account();

    @SuppressWarnings("ThreadLocalUsage") // Each set of clocks has its own accounts.
    private final ThreadLocal<Account> threads = ThreadLocal.withInitial(Account::new);

    /** Clocks that stand at zero. */
    public ManualClocks() {}

    /** Advances wall time and user time. */
    public void compute(Duration time) {
        spend(time, account -> account.user);
    }

    /** Advances wall time and system time. */
    public void computeInKernel(Duration time) {
        spend(time, account -> account.system);
    }

    /** Advances wall time alone. */
    public void idle(Duration time) {
        wall.addAndGet(time.toNanos());
    }

    /** Counts bytes as allocated. */
    public void allocate(long bytes) {
        threads.get().allocated.addAndGet(bytes);
        process.allocated.addAndGet(bytes);
    }

    @Override
    public long wallNanos() {
        return wall.get();
    }

    @Override
    public CpuClock thread() {
        return threads.get();
    }

    @Override
    public CpuClock process() {
        return process;
    }

    @Override
    public String toString() {
        return "manual";
    }

    private void spend(Duration time, Function<Account, AtomicLong> mode) {
        idle(time);
        mode.apply(threads.get()).addAndGet(time.toNanos());
        mode.apply(process).addAndGet(time.toNanos());
    }

    private static final class Account implements CpuClock {
        final AtomicLong user = new AtomicLong();
        final AtomicLong system = new AtomicLong();
        final AtomicLong allocated = new AtomicLong();

        @Override
        public long cpuNanos() {
            return user.get() + system.get();
        }

        @Override
        public long allocatedBytes() {
            return allocated.get();
        }

        @Override
        public Split split() {
            return new Split(user.get(), system.get(), 0);
        }
    }
}
