package io.github.cputimed.internal.door;

import io.github.cputimed.internal.kept.TimerId;
import io.github.cputimed.internal.stack.Roster;
import io.github.cputimed.internal.stack.Watcher;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Lets one thread look at what the others are doing. It never holds up their calls. */
public final class Onlooker {
    private final Roster roster;
    private final Watcher watcher;

    public Onlooker(Roster roster, Watcher watcher) {
        this.watcher = watcher;
        this.roster = roster;
    }

    /** Notes what each thread with an open call is parked on. */
    public void lookAtWaits() {
        roster.lookAtWaits();
    }

    /** What is known of one thread's open call. CPU time is negative where it is not measured. */
    public record Seen(Thread thread, long age, Supplier<List<TimerId>> chain, LongSupplier cpu) {}

    /** Oldest first. */
    public List<Seen> openCalls() {
        return watcher.openCalls().stream()
                .map(call -> new Seen(call.thread(), call.age(), call::chain, call::cpu))
                .toList();
    }

    /** As {@link Watcher#coveredCpu}. */
    public Map<Thread, Long> coveredCpu() {
        return watcher.coveredCpu();
    }

    /** As {@link Watcher#watch}. */
    public void watch() {
        watcher.watch();
    }

    /** As {@link Roster#having}. */
    public Map<Thread, Supplier<Set<String>>> having(String name) {
        return roster.having(name);
    }
}
