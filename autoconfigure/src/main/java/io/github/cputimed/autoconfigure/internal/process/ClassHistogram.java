package io.github.cputimed.autoconfigure.internal.process;

import io.github.cputimed.internal.text.Text;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.regex.Pattern;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** The classes whose live objects take most of the heap. Counting them collects the whole heap, and stops the application for {@code pause} nanoseconds. */
public record ClassHistogram(List<Row> rows, long pause) {
    private static final int MOST = 20;
    private static final Pattern ROW = Pattern.compile("(?m)^\\s*\\d+:\\s+(\\d+)\\s+(\\d+)\\s+(\\[*)(\\S+)");
    private static final List<String> PRIMITIVES =
            List.of("byte", "char", "double", "float", "int", "long", "short", "boolean");

    public record Row(String name, long objects, long bytes) {}

    /** Null where the JVM has no such command, as without the module {@code jdk.management}. */
    public static @Nullable ClassHistogram take() {
        try {
            MBeanServer server = ManagementFactory.getPlatformMBeanServer();
            ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
            long before = System.nanoTime();
            Object table = server.invoke(
                    commands, "gcClassHistogram", new Object[] {new String[0]}, new String[] {String[].class.getName()
                    });
            long pause = System.nanoTime() - before;
            return new ClassHistogram(
                    ROW.matcher(String.valueOf(table))
                            .results()
                            .limit(MOST)
                            .map(row -> new Row(
                                    Text.label(nameOf(row.group(4), row.group(3).length()), 300),
                                    Long.parseLong(row.group(1)),
                                    Long.parseLong(row.group(2))))
                            .toList(),
                    pause);
        } catch (JMException | RuntimeException unsupported) {
            return null;
        }
    }

    private static String nameOf(String element, int dimensions) {
        int primitive = "BCDFIJSZ".indexOf(element);
        return dimensions == 0
                ? element
                : (primitive >= 0 ? PRIMITIVES.get(primitive) : element.substring(1, element.length() - 1))
                        + "[]".repeat(dimensions);
    }
}
