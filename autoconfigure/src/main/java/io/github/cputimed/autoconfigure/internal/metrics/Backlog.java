package io.github.cputimed.autoconfigure.internal.metrics;

import io.github.cputimed.internal.ledger.SeriesSink;
import io.github.cputimed.internal.ledger.TimerId;
import io.github.cputimed.internal.stats.Sample;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The calls of one series that ended during start-up, in bounded memory. Calls whose times have the same power of two
 * are kept as one group and replayed at its mean: counts and sums stay exact, and each time is within a factor of two.
 */
final class Backlog implements SeriesSink {

    private final Map<Key, Group> groups = new LinkedHashMap<>();
    private long selfCpu;
    private long user;
    private long system;

    private record Key(String exception, int wallMagnitude, int cpuMagnitude) {}

    private static final class Group {
        long calls;
        long wall;
        long cpu;
        long allocated;
    }

    @Override
    public void record(Sample sample, String exception) {
        selfCpu += Math.max(0, sample.selfCpu);
        if (sample.isCall) {
            Key key = new Key(exception, Long.numberOfLeadingZeros(sample.wall), Long.numberOfLeadingZeros(sample.cpu));
            Group group = groups.computeIfAbsent(key, any -> new Group());
            group.calls++;
            group.wall += sample.wall;
            group.cpu += sample.cpu;
            group.allocated += Math.max(0, sample.allocated);
        }
    }

    @Override
    public void split(long moreUser, long moreSystem) {
        user += moreUser;
        system += moreSystem;
    }

    void replay(SeriesSink meters) {
        Sample sample = new Sample();
        sample.selfCpu = selfCpu;
        meters.record(sample, TimerId.NONE);
        meters.split(user, system);
        sample.selfCpu = Sample.ABSENT;
        sample.isCall = true;
        groups.forEach((key, group) -> {
            sample.failed = !key.exception.equals(TimerId.NONE);
            for (long i = 0; i < group.calls; i++) {
                sample.wall = share(group.wall, group.calls, i);
                sample.cpu = group.cpu < 0 ? Sample.ABSENT : share(group.cpu, group.calls, i);
                sample.allocated = share(group.allocated, group.calls, i);
                meters.record(sample, key.exception);
            }
        });
    }

    private static long share(long total, long parts, long index) {
        return total / parts + (index < total % parts ? 1 : 0);
    }
}
