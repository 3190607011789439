package io.github.cputimed.internal.slow;

import io.github.cputimed.clock.Clocks;
import io.github.cputimed.internal.history.History;
import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Entry;
import io.github.cputimed.internal.timers.CallTimer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Each route's and job's few dearest calls by CPU time and by wall time, of as long ago as the history reaches. */
public final class DearestCalls {
    private static final int FEW = 4;
    private static final int MOST_TIMERS = 500;
    private static final long KEPT_FOR = History.LONGEST.toNanos();

    private final Clocks clocks;
    private final Map<CallTimer, OfATimer> timers = new ConcurrentHashMap<>();
    private final AtomicLong numbers = new AtomicLong();

    private record Kept(SlowCall call, long endedAt) {}

    public DearestCalls(Clocks clocks) {
        this.clocks = clocks;
    }

    /** Whether an outermost call to it may be kept. A method that was merely named is no route or job. */
    public static boolean covers(CallTimer timer) {
        return (timer.maySample() || timer.isJob()) && !timer.isStatement();
    }

    /** Whether the call is to be added. For most calls this is two comparisons. */
    public boolean wants(CallTimer timer, Entry call, long endedAt) {
        OfATimer known = timers.get(timer);
        return known == null
                ? timers.size() < MOST_TIMERS
                : known.byWall.takes(call.wall, endedAt) || known.byCpu.takes(call.total.get(Quantity.CPU), endedAt);
    }

    /** How long ago that time on the wall clock is. */
    public long since(long time) {
        return clocks.wallNanos() - time;
    }

    public void add(CallTimer timer, SlowCall call, long endedAt) {
        timers.computeIfAbsent(timer, any -> new OfATimer())
                .add(new Kept(call.with(List.of(), numbers.incrementAndGet()), endedAt));
    }

    /** Those with the most CPU time first. */
    public List<SlowCall> all() {
        forgetOldOnes();
        return timers.values().stream()
                .flatMap(OfATimer::calls)
                .sorted(Comparator.comparingLong((SlowCall call) -> call.usage().get(Quantity.CPU))
                        .thenComparingLong(SlowCall::wall)
                        .reversed())
                .toList();
    }

    /** This also makes room for other timers. */
    public void forgetOldOnes() {
        long now = clocks.wallNanos();
        timers.values().removeIf(each -> each.isEmptyAt(now));
    }

    public void reset() {
        timers.clear();
    }

    private static final class OfATimer {
        final Ranking byWall = new Ranking(SlowCall::wall);
        final Ranking byCpu = new Ranking(call -> call.usage().get(Quantity.CPU));

        private boolean wasUsed;

        synchronized void add(Kept call) {
            wasUsed = true;
            byWall.add(call);
            byCpu.add(call);
        }

        synchronized boolean isEmptyAt(long now) {
            byWall.trim(now);
            byCpu.trim(now);
            return wasUsed && byWall.kept.isEmpty() && byCpu.kept.isEmpty();
        }

        synchronized Stream<SlowCall> calls() {
            return Stream.concat(byWall.kept.stream(), byCpu.kept.stream())
                    .map(Kept::call)
                    .distinct()
                    .toList()
                    .stream();
        }
    }

    /** Its owner's monitor guards the list. */
    private static final class Ranking {
        final List<Kept> kept = new ArrayList<>();

        private final ToLongFunction<SlowCall> figure;

        // A call must pass the bar, until one that is kept grows too old.
        private volatile long bar = -1;
        private volatile long oldest;

        Ranking(ToLongFunction<SlowCall> figure) {
            this.figure = figure;
        }

        boolean takes(long value, long now) {
            return value > bar || (value >= 0 && now - oldest > KEPT_FOR);
        }

        void add(Kept call) {
            if (figure.applyAsLong(call.call) >= 0) {
                kept.add(call);
                trim(call.endedAt);
            }
        }

        void trim(long now) {
            kept.removeIf(each -> now - each.endedAt > KEPT_FOR);
            kept.sort(Comparator.comparingLong(each -> -figure.applyAsLong(each.call)));
            kept.subList(Math.min(FEW, kept.size()), kept.size()).clear();
            bar = kept.size() < FEW ? -1 : figure.applyAsLong(kept.get(FEW - 1).call);
            oldest = now
                    - kept.stream().mapToLong(each -> now - each.endedAt).max().orElse(0);
        }
    }
}
