package io.github.cputimed.internal.view;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.text.Table;
import io.github.cputimed.internal.text.Units;
import io.github.cputimed.internal.timers.TimerId;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.List;
import java.util.function.Predicate;

/** The call tree as text, children under their parents. */
public final class TreeTable {

    private TreeTable() {}

    public static String of(List<NodeSnapshot> roots) {
        return table(roots, any -> true).toString();
    }

    /** Without the columns for which nothing was measured. */
    public static String compact(List<NodeSnapshot> roots) {
        return compact(roots, any -> true);
    }

    /** As above, with only the wanted timers and their callers. */
    public static String compact(List<NodeSnapshot> roots, Predicate<TimerId> wanted) {
        Table table = table(roots, wanted);
        table.dropColumnsOf(Units.time(Double.NaN));
        return table.toString();
    }

    private static Table table(List<NodeSnapshot> roots, Predicate<TimerId> wanted) {
        Table table = new Table(
                "Name", "Calls", "Wall", "Mean", "Median", "Min", "Max", "Std dev", "CPU", "Self CPU", "Allocated");
        roots.forEach(root -> addRows(table, root, "", wanted));
        return table;
    }

    private static boolean leadsTo(NodeSnapshot node, Predicate<TimerId> wanted) {
        return wanted.test(node.id()) || node.children().stream().anyMatch(child -> leadsTo(child, wanted));
    }

    private static void addRows(Table table, NodeSnapshot node, String indent, Predicate<TimerId> wanted) {
        if (!leadsTo(node, wanted)) {
            return;
        }
        Summary wall = node.totals().wall();
        table.row(
                indent + node.id().name(),
                Long.toString(node.totals().calls()),
                Units.time(measured(node.totalWall())),
                Units.time(wall == null ? Double.NaN : wall.mean()),
                Units.time(node.medianWall()),
                Units.time(wall == null ? Double.NaN : (double) wall.min()),
                Units.time(wall == null ? Double.NaN : (double) wall.max()),
                Units.time(wall == null ? Double.NaN : wall.deviation()),
                Units.time(measured(node.totalCpu())),
                Units.time(measured(node.totals().selfCpu())),
                Units.bytes(measured(node.total(Quantity.ALLOCATION))));
        node.children().forEach(child -> addRows(table, child, indent + "  ", wanted));
    }

    private static double measured(long value) {
        return value < 0 ? Double.NaN : (double) value;
    }
}
