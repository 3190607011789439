package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.guard.StackHeadroom;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One series' meters in one registry. They are looked up once, and from then on only added to. */
final class BoundMeters {
    private final Timers success;

    private final SecondsCounter self;
    private final @Nullable Counter allocated;
    private final List<Waiting> waits;
    private final MeterFactory factory;
    private final Tags tags;
    private final Map<String, Timers> failures = new ConcurrentHashMap<>(2);
    private final @Nullable SplitCounters split;
    private final Supplier<SplitCounters.Pair> registerSplit = this::splitPair;
    private volatile boolean sawUnsplit;
    private @Nullable AtomicLong longestOpen;

    private record Timers(Timer wall, Timer cpu) {}

    BoundMeters(MeterFactory factory, TimerId id, List<String> tagValues) {
        this.factory = factory;
        this.tags = factory.tags(id, tagValues);
        this.success = timers(TimerId.NONE);
        this.self = factory.seconds(
                "cputimed.cpu.self",
                "CPU time less that of nested timed calls; an estimate for a busy route or job and the calls inside it",
                tags);
        this.allocated = factory.measures(Quantity.ALLOCATION)
                ? factory.counter(
                        "cputimed.allocated",
                        "Heap allocated, nested calls included" + MeterFactory.MAY_BE_ESTIMATED,
                        "bytes",
                        tags)
                : null;
        this.waits = factory.measures(Quantity.WAIT_OTHER)
                ? Quantity.WAITS.stream().map(Waiting::new).toList()
                : List.of();
        this.split = factory.measures(Quantity.USER_TICKS) ? factory.shared(splitPair()) : null;
    }

    /** All of an entry but its waits. */
    void record(Entry entry, String exception) {
        if (entry.isCall) {
            Timers timers = entry.failed || entry.cancelled ? timersFor(exception) : success;
            timers.wall.record(entry.wall, TimeUnit.NANOSECONDS);
            long cpu = entry.total.get(Quantity.CPU);
            if (cpu >= 0) {
                timers.cpu.record(cpu, TimeUnit.NANOSECONDS);
            }
        }
        count(entry.self.get(Quantity.CPU), entry.isCall ? entry.total.get(Quantity.ALLOCATION) : 0);
    }

    /** Successful calls, each as its wall time and then its CPU time or a negative number. One timer takes them all before the other. */
    void record(long[] times, int length, long selfCpu, long bytes) {
        for (int i = 0; i < length; i += 2) {
            success.wall.record(times[i], TimeUnit.NANOSECONDS);
        }
        for (int i = 1; i < length; i += 2) {
            if (times[i] >= 0) {
                success.cpu.record(times[i], TimeUnit.NANOSECONDS);
            }
        }
        count(selfCpu, bytes);
    }

    private void count(long selfCpu, long bytes) {
        if (allocated != null && bytes > 0) {
            allocated.increment((double) bytes);
        }
        self.add(selfCpu);
    }

    void addWaits(Usage call) {
        for (Waiting each : waits) {
            long nanos = call.get(each.reason);
            if (nanos > 0) {
                each.add(nanos);
            }
        }
    }

    private Timers timersFor(String exception) {
        Timers timers = failures.get(exception);
        if (timers == null) {
            timers = timers(exception);
            failures.put(exception, timers);
        }
        return timers;
    }

    void split(long user, long system) {
        if (user + system > 0 && split != null) {
            split.add(user, system, registerSplit);
        }
    }

    /** Only the watcher calls this. */
    void openFor(long nanos) {
        if (longestOpen == null) {
            longestOpen = factory.longestOpen(tags);
        }
        longestOpen.set(nanos);
    }

    void unsplit() {
        if (!sawUnsplit && split != null) {
            sawUnsplit = true;
            split.withdrawIfUnused();
        }
    }

    /** It is registered at the first such wait: at zero, it would claim that the reason can be told here. */
    private final class Waiting {
        private final Quantity reason;
        private volatile @Nullable SecondsCounter counter;

        Waiting(Quantity reason) {
            this.reason = reason;
        }

        void add(long nanos) {
            SecondsCounter known = counter;
            if (known == null) {
                StackHeadroom.require();
                known = factory.seconds(
                        "cputimed.wait",
                        "Time off the CPU by reason, nested calls included; an estimate for a busy route or job and the calls inside it",
                        tags.and("reason", reason.reason()));
                counter = known;
            }
            known.add(nanos);
        }
    }

    private Timers timers(String exception) {
        StackHeadroom.require();
        Tags all = tags.and("exception", exception);
        return new Timers(
                factory.timer("cputimed.wall", "Elapsed time of timed calls", all),
                factory.timer(
                        "cputimed.cpu",
                        "CPU time of timed calls, nested calls included" + MeterFactory.MAY_BE_ESTIMATED,
                        all));
    }

    private SplitCounters.Pair splitPair() {
        StackHeadroom.require();
        return new SplitCounters.Pair(
                factory.seconds("cputimed.cpu.user", "CPU time spent in user mode", tags),
                factory.seconds("cputimed.cpu.system", "CPU time spent in the kernel", tags));
    }
}
