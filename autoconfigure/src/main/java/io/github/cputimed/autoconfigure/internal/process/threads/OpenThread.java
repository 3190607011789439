package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.watch.OpenCall;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** An open call with what its thread's state tells, which stops no thread. */
record OpenThread(
        OpenCall call,
        List<TimerId> chain,
        RunningCall.State state,
        Locks.@Nullable Wait lock,
        @Nullable Object blocker) {
    /** A call that has waited for less may just be passing through. */
    private static final long NOTICEABLE = 100_000_000;

    static OpenThread of(OpenCall call, Locks locks) {
        Thread thread = call.thread();
        Thread.State state = thread.getState();
        // The JVM calls a thread runnable while it waits in a socket or file call.
        ThreadInfo info = state == Thread.State.RUNNABLE && call.stepAge() > NOTICEABLE
                ? ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId())
                : null;
        RunningCall.State told = switch (state) {
            case BLOCKED -> RunningCall.State.BLOCKED;
            case RUNNABLE -> info != null && info.isInNative() ? RunningCall.State.IO : RunningCall.State.RUNNING;
            default -> RunningCall.State.WAITING;
        };
        return new OpenThread(call, call.chain(), told, locks.of(thread), LockSupport.getBlocker(thread));
    }

    Thread thread() {
        return call.thread();
    }

    @Nullable
    TimerId innermost() {
        return chain.isEmpty() ? null : chain.get(chain.size() - 1);
    }

    List<String> names() {
        return chain.stream().map(TimerId::name).toList();
    }

    /** Equal for calls that are most likely at one place, so that one stack serves them all. */
    Object likelyPlace() {
        return lock != null
                ? lock.lock()
                : Arrays.asList(state, innermost(), blocker == null ? null : blocker.getClass());
    }
}
