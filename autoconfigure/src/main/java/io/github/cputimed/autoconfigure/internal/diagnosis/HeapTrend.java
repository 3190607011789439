package io.github.cputimed.autoconfigure.internal.diagnosis;

import io.github.cputimed.autoconfigure.internal.process.Heap;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Notices a heap that fills steadily and will soon be full. Garbage in the old generation grows steadily too, so only what is known to be
 * live counts at the end of a rise. Times are nanoseconds.
 */
final class HeapTrend {
    private static final double HIGH = 0.7;
    private static final double SMALLEST_RISE = 0.08;
    private static final long SOON = Duration.ofMinutes(10).toNanos();
    private static final List<Integer> WINDOWS_IN_SECONDS = List.of(15, 24, 39, 60, 90, 135, 210, 330, 540);

    /** Large garbage goes straight to the old generation, and leaves it at the next collection of any kind. */
    private static final long SETTLING = Duration.ofSeconds(3).toNanos();

    /** G1 has marked its old generation by the first share until it has adapted, and always by the second. */
    private static final double MARKED_AT_FIRST = 0.65;

    private static final double MARKED_AT_THE_LATEST = 0.85;

    private final boolean marksUnseen;
    private final NavigableMap<Long, Long> atMostLive = new TreeMap<>();
    private int reclaims;

    /** So many bytes are live, and that has grown at this rate for so long. */
    record Growth(long live, long size, double bytesASecond, long lasted) {
        long nanosLeft() {
            return (long) (1e9 * (size - live) / bytesASecond);
        }
    }

    /** On Java 17, G1 tells nothing of a marking that found no garbage, and so nothing of a leak until the heap is full. */
    HeapTrend(boolean marksUnseen) {
        this.marksUnseen = marksUnseen;
    }

    static HeapTrend ofThisJvm() {
        List<String> collectors = ManagementFactory.getGarbageCollectorMXBeans().stream()
                .map(GarbageCollectorMXBean::getName)
                .toList();
        return new HeapTrend(collectors.contains("G1 Old Generation") && !collectors.contains("G1 Concurrent GC"));
    }

    synchronized void clear() {
        atMostLive.clear();
    }

    /** Null unless it is filling. */
    synchronized @Nullable Growth look(long now, Heap heap) {
        Map.Entry<Long, Long> last = atMostLive.lastEntry();
        reclaims += last != null && last.getValue() - heap.atMostLive() > heap.size() / 20 ? 1 : 0;
        atMostLive.put(now, heap.atMostLive());
        atMostLive.headMap(now - SOON).clear();
        if (Math.max(heap.live(), heap.atMostLive()) < HIGH * heap.size()) {
            return null;
        }
        long settled = atMostLive.tailMap(now - SETTLING).values().stream()
                .mapToLong(Long::longValue)
                .min()
                .orElseThrow();
        boolean isMarked =
                marksUnseen && settled >= (reclaims < 2 ? MARKED_AT_FIRST : MARKED_AT_THE_LATEST) * heap.size();
        long live = Math.max(heap.live(), isMarked ? settled : -1);
        return live < HIGH * heap.size()
                ? null
                : WINDOWS_IN_SECONDS.stream()
                        .map(seconds -> over(TimeUnit.SECONDS.toNanos(seconds), now, live, heap.size()))
                        .filter(growth -> growth != null && growth.nanosLeft() < SOON)
                        .reduce((shorter, longer) -> longer)
                        .orElse(null);
    }

    /** It must have risen in each third of the window, unlike a cache that was filled at one go. */
    private @Nullable Growth over(long window, long now, long live, long size) {
        long[] levels = {live, live, live, live};
        for (int third = 0; third < 3; third++) {
            Map.Entry<Long, Long> then = atMostLive.floorEntry(now - window + third * window / 3);
            levels[third] = then == null ? live : Math.min(live, then.getValue());
        }
        long rise = live - levels[0];
        long least = Math.min(levels[1] - levels[0], Math.min(levels[2] - levels[1], live - levels[2]));
        return rise >= SMALLEST_RISE * size && least >= rise / 5
                ? new Growth(live, size, 1e9 * rise / window, window)
                : null;
    }
}
