package io.github.cputimed.internal.tracking;

import io.github.cputimed.internal.stack.OpenCallWatcher;
import io.github.cputimed.internal.stack.ThreadRegistry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Lets one thread look at what the others are doing. It never holds up their calls. */
public final class CallInspector {
    private final ThreadRegistry registry;
    private final OpenCallWatcher watcher;

    public CallInspector(ThreadRegistry registry, OpenCallWatcher watcher) {
        this.watcher = watcher;
        this.registry = registry;
    }

    /** Notes what each thread with an open call is parked on. */
    public void lookAtWaits() {
        registry.lookAtWaits();
    }

    /** What is known of one thread's open call. CPU time is negative where it is not measured. */
    public record Seen(Thread thread, long age, Supplier<List<TimerId>> chain, LongSupplier cpu) {}

    /** Oldest first. */
    public List<Seen> openCalls() {
        return watcher.openCalls().stream()
                .map(call -> new Seen(call.thread(), call.age(), call::chain, call::cpu))
                .toList();
    }

    /** As {@link OpenCallWatcher#coveredCpu}. */
    public Map<Thread, Long> coveredCpu() {
        return watcher.coveredCpu();
    }

    /** As {@link OpenCallWatcher#watch}. */
    public void watch() {
        watcher.watch();
    }

    /** As {@link ThreadRegistry#having}. */
    public Map<Thread, Supplier<Set<String>>> having(String name) {
        return registry.having(name);
    }
}
