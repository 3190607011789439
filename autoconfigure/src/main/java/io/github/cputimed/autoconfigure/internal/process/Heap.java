package io.github.cputimed.autoconfigure.internal.process;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much room the heap has, in bytes.
 *
 * @param live what was in use after the last collection of the old generation, or a negative number before the first
 * @param atMostLive the same, with all that has reached the old generation since
 * @param freeBytes what can be allocated without doubt
 */
public record Heap(long live, long atMostLive, long size, long freeBytes) {

    /** They are listed once, as that is dear. ZGC's young generation counts what was allocated while it was collected. */
    private static final List<MemoryPoolMXBean> POOLS = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Young"))
            .toList();

    public static Heap read() {
        long young = 0;
        long old = 0;
        long oldAfterCollection = 0;
        for (MemoryPoolMXBean pool : POOLS) {
            long now = used(pool.getUsage());
            long after = Math.min(now, used(pool.getCollectionUsage()));
            // Only the pools of long-lived objects have a threshold.
            if (pool.isUsageThresholdSupported()) {
                old += now;
                oldAfterCollection += after;
            } else {
                young += after;
            }
        }
        Runtime jvm = Runtime.getRuntime();
        long size = jvm.maxMemory();
        long live = oldAfterCollection == 0 ? -1 : Math.min(size, oldAfterCollection + young);
        long freeNow = size - jvm.totalMemory() + jvm.freeMemory();
        return new Heap(
                live, Math.min(size, old + young), size, live < 0 ? freeNow : Math.max(freeNow, (size - live) / 2));
    }

    /** The share of the whole heap that is live, or NaN. */
    public double full() {
        return live < 0 ? Double.NaN : (double) live / size;
    }

    private static long used(@Nullable MemoryUsage usage) {
        return usage == null ? 0 : usage.getUsed();
    }
}
