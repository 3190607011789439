package io.github.cputimed.internal.view;

import io.github.cputimed.internal.reading.Quantity;
import io.github.cputimed.internal.stats.Summary;
import io.github.cputimed.internal.text.Table;
import io.github.cputimed.internal.text.Units;
import io.github.cputimed.internal.tree.NodeSnapshot;
import java.util.List;

/** The call tree as text, children under their parents. */
public final class TreeTable {

    private TreeTable() {}

    public static String of(List<NodeSnapshot> roots) {
        return table(roots).toString();
    }

    /** Without the columns for which nothing was measured. */
    public static String compact(List<NodeSnapshot> roots) {
        Table table = table(roots);
        table.dropColumnsOf(Units.time(Double.NaN));
        return table.toString();
    }

    private static Table table(List<NodeSnapshot> roots) {
        Table table = new Table(
                "Name", "Calls", "Wall", "Mean", "Median", "Min", "Max", "Std dev", "CPU", "Self CPU", "Allocated");
        roots.forEach(root -> addRows(table, root, ""));
        return table;
    }

    private static void addRows(Table table, NodeSnapshot node, String indent) {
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
        node.children().forEach(child -> addRows(table, child, indent + "  "));
    }

    private static double measured(long value) {
        return value < 0 ? Double.NaN : (double) value;
    }
}
