package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.reading.Usage;
import io.github.cputimed.internal.series.SeriesSink;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.TimerId;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The calls of one series that ended during start-up, in bounded memory. Calls whose times have the same power of two
 * are kept as one group and replayed at its mean: counts and sums stay exact, and each time is within a factor of two.
 */
final class StartUpBacklog implements SeriesSink {

    private final Map<Key, Group> groups = new LinkedHashMap<>();
    private final Usage self = new Usage();
    private long user;
    private long system;

    private record Key(String exception, int wallMagnitude, int cpuMagnitude) {}

    private static final class Group {
        final Usage usage = new Usage();
        long calls;
        long wall;
    }

    @Override
    public void record(Entry entry, String exception) {
        addWhatWasMeasured(entry.self, self);
        if (entry.isCall) {
            long cpu = entry.total.get(Quantity.CPU);
            Key key = new Key(exception, Long.numberOfLeadingZeros(entry.wall), Long.numberOfLeadingZeros(cpu));
            Group group = groups.computeIfAbsent(key, any -> new Group());
            group.calls++;
            group.wall += entry.wall;
            addWhatWasMeasured(entry.total, group.usage);
            group.usage.leaveOut(cpu < 0 ? Quantity.CPU.bit() : 0);
        }
    }

    @Override
    public void split(long moreUser, long moreSystem) {
        user += moreUser;
        system += moreSystem;
    }

    void replay(SeriesSink meters) {
        Entry entry = new Entry(new Usage(), self);
        meters.record(entry, TimerId.NONE);
        meters.split(user, system);

        entry.self = new Usage();
        entry.isCall = true;
        groups.forEach((key, group) -> {
            entry.failed = !key.exception.equals(TimerId.NONE);
            for (long i = 0; i < group.calls; i++) {
                entry.wall = share(group.wall, group.calls, i);
                entry.total.clear();
                entry.total.leaveOut(group.usage.absent());
                for (Quantity quantity : Quantity.ALL) {
                    entry.total.add(quantity, share(group.usage.get(quantity), group.calls, i));
                }
                meters.record(entry, key.exception);
            }
        });
    }

    private static void addWhatWasMeasured(Usage from, Usage to) {
        for (Quantity quantity : Quantity.ALL) {
            to.add(quantity, Math.max(0, from.get(quantity)));
        }
    }

    private static long share(long total, long parts, long index) {
        return total / parts + (index < total % parts ? 1 : 0);
    }
}
