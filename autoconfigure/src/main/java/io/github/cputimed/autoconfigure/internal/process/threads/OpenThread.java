package io.github.cputimed.autoconfigure.internal.process.threads;

import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.watch.OpenCall;
import io.github.cputimed.internal.watch.ThreadActivity;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * An open call with what its thread's state tells, which stops no thread.
 *
 * @param carrier the name of the thread that carries it, if it is virtual
 * @param blocker the name of the class of what it is parked on, or empty
 */
record OpenThread(
        OpenCall call,
        List<TimerId> chain,
        ThreadActivity activity,
        @Nullable String carrier,
        Locks.@Nullable Wait lock,
        String blocker) {

    /** While no carrier is free, a virtual thread may not even have heard of the answer that it waits for. */
    static OpenThread of(OpenCall call, Locks locks, boolean noCarrierIsFree) {
        Thread thread = call.thread();
        String carrier = ThreadActivity.carrierOf(thread);
        Object blocker = LockSupport.getBlocker(thread);
        return new OpenThread(
                call,
                call.chain(),
                noCarrierIsFree && carrier == null && ThreadActivity.isVirtual(thread)
                        ? ThreadActivity.WITHOUT_A_CARRIER
                        : ThreadActivity.of(thread),
                carrier,
                locks.of(thread),
                blocker == null ? "" : blocker.getClass().getName());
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
        return lock != null ? lock.lock() : Arrays.asList(activity, innermost(), blocker);
    }

    /** It changes when the thread turns to another call, or moves on within this one. An earlier stack is then of no use. */
    long position() {
        return 31 * call.began() + likelyPlace().hashCode();
    }
}
