package io.github.cputimed.clock;

import io.github.cputimed.clock.CpuClock.Split;
import org.jspecify.annotations.Nullable;

/** A way to tell user time from system time. */
interface SplitSource {

    SplitSource NOT_ASKED_FOR = () -> "These clocks do not split user from system time; Clocks.systemWithSplit() does.";

    static SplitSource best() {
        return Best.SOURCE;
    }

    String whyMissing();

    /** May return {@code previous} where nothing has changed, which saves a system call and an allocation. */
    default @Nullable Split ofCurrentThread(@Nullable Split previous) {
        return null;
    }

    default @Nullable Split ofProcess() {
        return null;
    }

    default long processCpuNanos() {
        return JdkCounters.processCpuNanos();
    }

    /** A class of its own, so that native code is loaded only once a split is asked for. */
    final class Best {
        private static final SplitSource SOURCE = find();

        private Best() {}

        private static SplitSource find() {
            if (!System.getProperty("os.name", "").startsWith("Linux")) {
                return JdkSplit.trusted();
            }
            try {
                Class.forName("com.sun.jna.Native", false, Best.class.getClassLoader());
                return LinuxTicks.load();
            } catch (ClassNotFoundException absent) {
                return JdkSplit.scaledByLinux(
                        "Add the dependency net.java.dev.jna:jna to read the kernel's tick clocks.");
            } catch (RuntimeException | LinkageError failure) {
                return JdkSplit.scaledByLinux("JNA could not read the kernel's tick clocks: " + failure);
            }
        }
    }
}
