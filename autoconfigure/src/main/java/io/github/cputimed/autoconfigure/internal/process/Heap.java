package io.github.cputimed.autoconfigure.internal.process;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;

/**
 * How much room the heap has.
 *
 * @param full the share of the old generation that the last collection of it left in use, or NaN
 * @param freeBytes what can be allocated without doubt
 */
public record Heap(double full, long freeBytes) {
    /** Only the pools of long-lived objects have a threshold. They are listed once, as that is dear. */
    private static final List<MemoryPoolMXBean> OLD = ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP
                    && pool.isUsageThresholdSupported()
                    && !pool.getName().contains("Young"))
            .toList();

    public static Heap read() {
        double full = OLD.stream()
                .mapToDouble(Heap::fullAfterCollection)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
        Runtime jvm = Runtime.getRuntime();
        long freeNow = jvm.maxMemory() - jvm.totalMemory() + jvm.freeMemory();
        return new Heap(
                full, Double.isNaN(full) ? freeNow : Math.max(freeNow, (long) ((1 - full) * jvm.maxMemory() / 2)));
    }

    private static double fullAfterCollection(MemoryPoolMXBean pool) {
        MemoryUsage after = pool.getCollectionUsage();
        MemoryUsage now = pool.getUsage();
        return after == null || now == null || now.getMax() <= 0 || after.getUsed() == 0
                ? Double.NaN
                : (double) Math.min(after.getUsed(), now.getUsed()) / now.getMax();
    }
}
