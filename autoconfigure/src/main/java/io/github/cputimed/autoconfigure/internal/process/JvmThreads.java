package io.github.cputimed.autoconfigure.internal.process;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JVM's own threads, which Java cannot see but Linux lists. Elsewhere there are none. */
final class JvmThreads {
    static final String GC = "gc";
    static final String JIT = "jit";
    static final String JVM = "jvm";

    private static final File TASKS = new File("/proc/self/task");
    /** {@code USER_HZ}, the unit of times in /proc, is 100 on every architecture that runs a current JDK. */
    private static final long NANOS_PER_UNIT = 10_000_000;
    /** The times are well within this. */
    private static final int LONGEST_STAT = 256;

    // Linux keeps the first 15 characters of a name.
    private static final Pattern COLLECTING = Pattern.compile(
            "GC Thread#.*|G1 .*|[ZX](Worker|Driver|Director|Stat|Unmapper|Uncommitter).*|Shenandoah .*|StrDedup|StringDedup.*");
    private static final Pattern COMPILING = Pattern.compile("C[12] CompilerThre|JVMCI.*|Sweeper thread");
    private static final Pattern SERVING = Pattern.compile(
            "VM Thread|VM Periodic Tas|Service Thread|Monitor Deflati|RuntimeWorker.*|Safepoint Clean.*");

    /** The serial collector has no threads, and does its work on the JVM's main one. */
    private final boolean serial = ManagementFactory.getGarbageCollectorMXBeans().stream()
            .anyMatch(collector -> collector.getName().equals("Copy"));

    private Map<String, Seen> seen = Map.of();

    private record Seen(@Nullable String pool, long cpu, int times) {}

    /** Reports what each has used since the last time. */
    void read(ObjLongConsumer<String> used) {
        Map<String, Seen> now = new HashMap<>();
        String[] ids = TASKS.list();
        if (ids == null) {
            return;
        }
        for (String id : ids) {
            Seen before = seen.get(id);
            // A new thread has its parent's name at first, so each gets a second look.
            Seen after = before != null && before.pool == null && before.times > 1 ? before : look(id, before);
            if (after != null) {
                now.put(id, after);
                if (after.pool != null) {
                    used.accept(after.pool, after.cpu - (before == null || before.pool == null ? 0 : before.cpu));
                }
            }
        }
        seen = now;
    }

    boolean seesAny() {
        return !seen.isEmpty();
    }

    private @Nullable Seen look(String id, @Nullable Seen before) {
        try (InputStream file = new FileInputStream(new File(TASKS, id + "/stat"))) {
            String stat = new String(file.readNBytes(LONGEST_STAT), StandardCharsets.ISO_8859_1);
            int end = stat.lastIndexOf(')');
            String[] fields = stat.substring(end + 2).split(" ", 15);
            long cpu = (Long.parseLong(fields[11]) + Long.parseLong(fields[12])) * NANOS_PER_UNIT;
            String pool = before != null && before.pool != null && before.times > 1
                    ? before.pool
                    : poolOf(stat.substring(stat.indexOf('(') + 1, end));
            return new Seen(pool, cpu, before == null ? 1 : 2);
        } catch (IOException | RuntimeException ended) {
            return before;
        }
    }

    private @Nullable String poolOf(String name) {
        if (COLLECTING.matcher(name).matches() || (serial && name.equals("VM Thread"))) {
            return GC;
        }
        return COMPILING.matcher(name).matches() ? JIT : SERVING.matcher(name).matches() ? JVM : null;
    }
}
