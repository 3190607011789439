package io.github.cputimed.clock;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import io.github.cputimed.clock.CpuClock.Split;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's raw tick counts. Each timer tick (1 to 10 ms apart) goes whole to the mode that the thread was in, so they
 * are a fair sample of any set of intervals, however short.
 */
final class LinuxTicks implements SplitSource {

    // The kernel encodes a CPU clock as (~id << 3) | perThread << 2 | kind, and id 0 means the caller.
    private static final int THREAD_TOTAL = -4;
    private static final int THREAD_USER = -3;
    private static final int PROCESS_TOTAL = -8;
    private static final int PROCESS_USER = -7;
    private static final int PROCESS_PRECISE = -6;

    private LinuxTicks() {}

    static LinuxTicks load() {
        if (!Platform.is64Bit()) {
            throw new UnsupportedOperationException("only 64-bit JVMs are supported");
        }
        Native.register(LinuxTicks.class, Platform.C_LIBRARY_NAME);
        LinuxTicks ticks = new LinuxTicks();
        if (ticks.ofCurrentThread(null) == null) {
            throw new UnsupportedOperationException("clock_gettime refuses them");
        }
        return ticks;
    }

    @Override
    public @Nullable Split ofCurrentThread(@Nullable Split previous) {
        return read(THREAD_TOTAL, THREAD_USER, previous);
    }

    @Override
    public @Nullable Split ofProcess() {
        return read(PROCESS_TOTAL, PROCESS_USER, null);
    }

    @Override
    public long processCpuNanos() {
        return nanos(PROCESS_PRECISE);
    }

    @Override
    public String whyMissing() {
        return "The kernel's tick clocks could not be read.";
    }

    @Override
    public String toString() {
        return "the kernel's tick clocks";
    }

    private static @Nullable Split read(int totalClock, int userClock, @Nullable Split previous) {
        long total = nanos(totalClock);
        if (previous != null && total == previous.userNanos() + previous.systemNanos()) {
            return previous;
        }
        // A tick between the two reads would show in one alone. A busy process may never hold still: then it is off by
        // a tick.
        long user;
        long before;
        int attempts = 3;
        do {
            before = total;
            user = nanos(userClock);
            total = nanos(totalClock);
        } while (total != before && --attempts > 0);
        return total < 0 || user < 0 ? null : new Split(user, total - user, 0);
    }

    private static long nanos(int clock) {
        long[] timespec = new long[2];
        return clock_gettime(clock, timespec) == 0 ? timespec[0] * 1_000_000_000 + timespec[1] : CpuClock.UNAVAILABLE;
    }

    private static native int clock_gettime(int clock, long[] timespec);
}
