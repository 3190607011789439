package io.github.cputimed.internal.watch;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import org.jspecify.annotations.Nullable;

/** What a thread is doing, as far as that can be told without stopping it. */
public enum ThreadActivity {
    COMPUTING,

    /** It may wait for a socket or a file, or compute, as it does when it compresses. */
    IN_NATIVE_CODE,

    /** A virtual thread that is ready to run. */
    WITHOUT_A_CARRIER,

    BLOCKED,
    PARKED;

    public static ThreadActivity of(Thread thread) {
        Thread.State state = thread.getState();
        if (state != Thread.State.RUNNABLE) {
            return state == Thread.State.BLOCKED ? BLOCKED : PARKED;
        }
        if (isVirtual(thread)) {
            return carrierOf(thread) == null ? WITHOUT_A_CARRIER : COMPUTING;
        }
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        return info != null && info.isInNative() ? IN_NATIVE_CODE : COMPUTING;
    }

    public static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }

    /** The name of the platform thread that a virtual one is running on. The JDK tells it only in the thread's text, after the state. */
    public static @Nullable String carrierOf(Thread thread) {
        String text = isVirtual(thread) ? thread.toString() : "";
        int at = text.indexOf('@', text.lastIndexOf("]/"));
        return at < 0 ? null : text.substring(at + 1);
    }
}
